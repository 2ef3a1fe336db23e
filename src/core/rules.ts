export const SEVERITIES = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof SEVERITIES)[number];

interface RuleInfo {
  readonly level: Severity | 'off';
  readonly summary: string;
}

/** Every rule, with its level where the configuration is silent. */
export const RULES = {
  'encoding-mismatch': { level: 'error', summary: 'The bytes are not in the declared encoding.' },
  'encoding-garbled': { level: 'error', summary: 'Text was encoded twice, or a character was lost.' },
  'encoding-windows-1252': { level: 'warning', summary: 'ISO-8859-1 text holds Windows-1252 bytes.' },
  'tag-unbalanced': { level: 'error', summary: 'A tag:: or end:: marker has no partner.' },
  'tag-unsafe': { level: 'warning', summary: 'A marker cannot be stripped without harm.' },
  'tag-unused': { level: 'notice', summary: 'No manual quotes a tagged region.' },
  'include-missing': { level: 'error', summary: 'An included file cannot be read.' },
  'include-generated': { level: 'notice', summary: 'An included file is absent, and git ignores it.' },
  'include-tag-missing': { level: 'error', summary: 'An included file has no such tag.' },
  'include-lines': { level: 'error', summary: 'A lines= range is empty, reversed or past the end.' },
  'include-drift': { level: 'error', summary: 'A lines= range now covers other text.' },
  'xref-unresolved': { level: 'error', summary: 'A cross-reference leads nowhere.' },
  'image-missing': { level: 'error', summary: 'An image, a video or an audio file cannot be read.' },
  'id-duplicate': { level: 'error', summary: 'An id is used twice in one manual.' },
  'attribute-missing': { level: 'warning', summary: 'Readers see the name of an undefined attribute.' },
  'editorial-note': { level: 'notice', summary: 'A manual holds a TODO or a similar comment.' },
  asciidoc: { level: 'warning', summary: 'Asciidoctor reported a problem.' },
  'format-unsupported': { level: 'warning', summary: 'An output format cannot show something in full.' },
  'trailing-whitespace': { level: 'error', summary: 'A line ends in white space.' },
  'final-newline': { level: 'error', summary: 'The end of a file is not as .editorconfig asks.' },
  'end-of-line': { level: 'error', summary: 'Line ends are not as .editorconfig asks.' },
  'indent-style': { level: 'error', summary: 'Indentation is not as .editorconfig asks.' },
  'derived-stale': { level: 'warning', summary: 'A committed derived file no longer matches its source.' },
  'symlink-outside': { level: 'error', summary: 'A symlink to be copied points out of the repository.' },
  'release-version': { level: 'error', summary: "A manual's version disagrees with the tag." },
  'release-content': { level: 'warning', summary: 'A release archive lacks the real content of a file.' },
  'limit-exceeded': { level: 'error', summary: "The input is past one of Galley's limits." },
  spelling: { level: 'off', summary: 'A word is in no dictionary.' },
} as const satisfies Record<string, RuleInfo>;

export type Rule = keyof typeof RULES;
