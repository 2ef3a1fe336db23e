import { posix } from 'node:path';
import type { RenderJob } from '../asciidoc/job.js';
import { once } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { toRegExp } from '../core/patterns.js';
import { detectLanguage, type Language } from '../text/languages.js';
import { scanAsciiDoc } from '../text/literals/asciidoc.js';
import { scanHereDocuments } from '../text/literals/here-documents.js';
import type { Literals } from '../text/literals/literals.js';
import { scanMake } from '../text/literals/make.js';
import { scanMarkdown } from '../text/literals/markdown.js';
import { scanHtml, scanXml } from '../text/literals/markup.js';
import { scanPython } from '../text/literals/python.js';
import { scanPerl, scanRuby } from '../text/literals/ruby-and-perl.js';
import { scanShell } from '../text/literals/shell.js';
import type { Syntax } from '../text/safe-edits.js';
import { type Grammar, loadGrammars, shippedGrammars } from './grammars.js';

type Scanner = (text: string) => Literals;

/** A highlighter may misplace a string, and that only shows as a wrong colour. These languages need more care. */
const SCANNERS: Readonly<Record<string, Scanner>> = {
  asciidoc: scanAsciiDoc,
  'here-documents': scanHereDocuments,
  html: scanHtml,
  make: scanMake,
  markdown: scanMarkdown,
  perl: scanPerl,
  python: scanPython,
  ruby: scanRuby,
  shell: scanShell,
  xml: scanXml,
};

/** Grammars that find only strings, for languages where Prism's would be wrong or slow to load. */
const stringGrammars = once(() => shippedGrammars('grammars/strings'));

/** A repository's own grammar says where the strings are, but not whether indentation matters. */
const DESCRIBED: Language = {
  name: "this file's language",
  indentation: 'never',
  trailing: 'outside-strings',
  lineEnds: 'outside-strings',
  bom: 'breaks',
};

/** A file's language, and the way to find its strings. */
export async function loadSyntax(
  { files, config }: Pick<RenderJob, 'files' | 'config'>,
  path: string,
  text: string,
): Promise<Syntax> {
  const grammars = await loadGrammars({ files, config });
  const language = detectLanguage(path, text);
  const described = grammars.described.find((grammar) => claims(grammar, path, text));
  if (described) return { language: language ?? DESCRIBED, scan: guarded(scannerOf(described)) };
  if (!language) {
    // Prism is not trusted with a fix. But a string that it finds is reason enough to leave a marker in place.
    const guess: Scanner = guarded((source) =>
      scannerOf(grammars.named(posix.extname(path).slice(1)))(source),
    );
    const scan: Scanner = (source) => ({
      ranges: [...scanHereDocuments(source).ranges, ...guess(source).ranges],
      isComplete: false,
    });
    return { language, scan };
  }

  const { strings } = language;
  if (strings === undefined) return { language, scan: () => ({ ranges: [], isComplete: true }) };
  if (strings === 'yaml')
    return { language, scan: guarded((await import('../text/literals/yaml.js')).scanYaml) };
  const scanner = SCANNERS[strings] ?? scannerOf(stringGrammars().get(strings) ?? grammars.named(strings));
  return { language, scan: guarded(scanner) };
}

function claims({ files = [], unless }: Grammar, path: string, text: string): boolean {
  const matches = globMatcher(files);
  const name = posix.basename(path);
  return [path, name, name.toLowerCase()].some(matches) && !(unless && toRegExp(unless, 'm').test(text));
}

function scannerOf(grammar: Grammar | undefined): Scanner {
  return (text) => {
    if (!grammar || (grammar.unless && toRegExp(grammar.unless, 'm').test(text)))
      return { ranges: [], isComplete: false };
    return { ranges: grammar.tokenize(text).filter(({ isInString }) => isInString), isComplete: true };
  };
}

/** One literal of many megabytes, or very deep nesting, overflows the stack. All of such a file counts as literal. */
function guarded(scanner: Scanner): Scanner {
  return (text) => {
    try {
      return scanner(text);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return { ranges: [{ start: 0, end: text.length }], isComplete: false };
    }
  };
}
