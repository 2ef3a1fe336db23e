// The delimiters of blocks and tables. AsciiDoc.py closes a block at any delimiter of its kind, whatever the length,
// and Asciidoctor only at the very same line. So each is rewritten to one length.

export interface Fence {
  /** The delimiter at its shortest, such as `----`. */
  readonly kind: string;
  /** What the block holds. */
  readonly content: 'blocks' | 'prose' | 'verbatim' | 'comment' | 'table';
  /** The delimiter that Asciidoctor needs for the same block, at its shortest. */
  readonly written: string;
}

const CONTENTS = new Map<string, Fence['content']>([
  ['////', 'comment'],
  ['----', 'verbatim'],
  ['....', 'verbatim'],
  ['++++', 'verbatim'],
  ['~~~~', 'verbatim'],
  ['```', 'verbatim'],
  ['====', 'blocks'],
  ['****', 'blocks'],
  ['____', 'blocks'],
  ['--', 'blocks'],
  ['|===', 'table'],
  ['!===', 'table'],
  [',===', 'table'],
  [':===', 'table'],
]);

/** Styles that make any block or paragraph one whose text is not AsciiDoc. */
const VERBATIM_STYLES = new Set(
  'source code literal listing pass graphviz music latex latex2 asciimath latexmath stem'.split(' '),
);

export function isVerbatimStyle(style: string | undefined): boolean {
  return VERBATIM_STYLES.has(style ?? '');
}

/** The kind of a delimiter line. Asciidoctor's own kinds are kept too, since AsciiDoc.py has no other use for them. */
export function fenceKind(text: string): string | undefined {
  if (text === '--') return text;
  if (/^```[\w+-]*$/.test(text)) return '```';
  return /^(?:([-/.+~=*_])\1{3,}|[|!,:]={3,})$/.test(text) ? text.slice(0, 4) : undefined;
}

export function openFence(kind: string, style: string | undefined): Fence {
  const content = CONTENTS.get(kind) ?? 'verbatim';
  // These three are deprecated forms of a listing, a verse and an abstract.
  if (kind === '~~~~') return { kind, content, written: '----' };
  if (kind === '....' && style === 'verse') return { kind, content: 'prose', written: '____' };
  if (kind === '****' && style === 'abstract') return { kind, content, written: '--' };
  if (content !== 'blocks') return { kind, content, written: kind };
  if (style === 'verse') return { kind, content: 'prose', written: kind };
  if (kind === '--' && style === 'comment') return { kind, content: 'comment', written: kind };
  return { kind, content: kind === '--' && isVerbatimStyle(style) ? 'verbatim' : content, written: kind };
}

/** A longer delimiter of the same kind. Asciidoctor.js has `~~~~` for an open block within another. */
export function lengthen(delimiter: string, extra: number): string {
  if (extra === 0 || delimiter === '```') return delimiter;
  return delimiter === '--' ? '~'.repeat(3 + extra) : delimiter + delimiter.slice(-1).repeat(extra);
}
