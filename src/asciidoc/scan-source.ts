import { bareLines } from '../text/lines.js';
import { a2xDefaults } from './a2x.js';
import { codePathOf } from './include-code-path.js';

/** An include directive, as it is written. */
export interface WrittenInclude {
  readonly target: string;
  /** Whether it could supply the including file's title. */
  readonly isInHeader: boolean;
  /** Whether it takes only some named regions or a closed range of lines. */
  readonly isQuote: boolean;
}

/** What an AsciiDoc file shows without being parsed. It is enough to tell the manuals from their parts. */
export interface SourceSummary {
  /** `underlined` is the two-line form. `roughly-underlined` is one that only AsciiDoc.py takes for a title. */
  readonly title: 'plain' | 'underlined' | 'roughly-underlined' | undefined;
  readonly hasSections: boolean;
  /** Whether it has markup that ordinary text does not, which tells AsciiDoc from other `.txt` files. */
  readonly hasMarkup: boolean;
  /** Whether it says that it is a module of a larger document, as Red Hat's modular documentation does. */
  readonly isModule: boolean;
  readonly includes: readonly WrittenInclude[];
  /** The paths that its `include-code::` macros name, without their folder and extension. */
  readonly codeIncludes: readonly string[];
  readonly images: readonly string[];
  /** The attributes that it sets, in lower case. A value that cannot be part of a path is ''. */
  readonly definitions: Readonly<Record<string, string>>;
  /** The attributes that it refers to or asks about. */
  readonly references: readonly string[];
  /** Antora's `page-aliases`. */
  readonly aliases: readonly string[];
  readonly defaults: ReturnType<typeof a2xDefaults>;
}

const INCLUDE = /^(?:ifn?def::[^[]*\[)?include1?::([^\s[](?:[^[]*[^\s[])?)\[(.*)\]$/;
const QUOTE = /\btags?=(?![^,]*[*!])|\blines=["']?\d+(?:\.\.\d+)?(?![\d.])/;
const MAY_PRECEDE_TITLE = /^(?:$|\/\/|:!?\w[^:]*:|\[.*\]$|(?:ifn?def|ifeval|endif|include)::)/;
const MARKUP =
  /^(?:(?:include|image|ifn?def)::\S.*\]|\[\[[\w-]+\]\]|\[(?:source|verse|NOTE|TIP|WARNING)\b.*\]|:(?:toc|numbered|doctype|icons|sectnums|revnumber):.*|\/\/ *a2x:.*)$/m;
const DEFINITION = /^(?:ifn?def::[^[\n]*\[:([\w-]+):(.*)\]|:([\w-]+):(.*))$/gm;
const REFERENCE = /\{([\w-]+)\}|^ifn?def::([^[\n]+)/gm;
const MODULE_TYPE =
  /^:_(?:mod-docs-content-type|content-type|module-type): *(?:CONCEPT|PROCEDURE|REFERENCE|SNIPPET)/im;
const ID = /^\[(?:\[|#|id=["']?)([^\]"',]+)/;

export function scanSource(text: string, knownFormats: readonly string[]): SourceSummary {
  const lines = withoutCommentBlocks(bareLines(text).map((line) => line.trimEnd()));
  const content = lines.join('\n');
  const start = lines[0] === '---' ? lines.indexOf('---', 1) + 1 : 0;
  const isContinued = (index: number): boolean => / [\\+]$/.test(lines[index - 1] ?? '');
  const found = lines.findIndex(
    (line, index) => index >= start && !MAY_PRECEDE_TITLE.test(line) && !isContinued(index),
  );
  const body = found < 0 ? lines.length : found;
  const header = lines.slice(start, body);
  const definitions = findDefinitions(content);
  const needsContext =
    header.some((line) => ID.exec(line)?.[1]?.includes('{context}')) && !('context' in definitions);
  return {
    title: findTitle(header, lines[body], lines[body + 1]),
    hasSections: /^={2,6} +\S/m.test(content),
    hasMarkup: MARKUP.test(content),
    isModule: needsContext || 'parent-context' in definitions || MODULE_TYPE.test(content),
    includes: lines.flatMap((line, index) => {
      const [, target, attributes = ''] = (line.endsWith(']') && INCLUDE.exec(line)) || [];
      if (target === undefined) return [];
      return {
        target,
        isInHeader: index < body && !line.includes('leveloffset'),
        isQuote: QUOTE.test(attributes),
      };
    }),
    codeIncludes: content.includes('include-code::') ? findCodeIncludes(lines) : [],
    images: [
      ...new Set(
        Array.from(
          content.matchAll(/(?<!\\)\bimage::?([^\s:[][^[\n]{0,300})\[/g),
          ([, target = '']) => target,
        ),
      ),
    ],
    definitions,
    references: [
      ...new Set(
        [...content.matchAll(REFERENCE)].flatMap(([, name, asked = '']) =>
          (name ?? asked).toLowerCase().split(/[,+]/),
        ),
      ),
    ],
    aliases: (/^:page-aliases:((?:.* \\\n)*.*)/m.exec(content)?.[1] ?? '').split(/[\s,\\]+/).filter(Boolean),
    defaults: a2xDefaults(text, knownFormats),
  };
}

function findTitle(header: readonly string[], first = '', second = ''): SourceSummary['title'] {
  if (/^[=#][ \t]+\S/.test(first) || header.some((line) => /^:doctitle:\s+\S/.test(line))) return 'plain';
  if (!/^=+$/.test(second) || !/^(?!\.).*[\p{L}\p{N}]/u.test(first)) return undefined;
  const difference = Math.abs([...first].length - second.length);
  if (difference < 2) return 'underlined';
  return difference === 2 ? 'roughly-underlined' : undefined;
}

function findDefinitions(content: string): Record<string, string> {
  const definitions = new Map<string, string>();
  for (const [, conditional, conditionalValue, plain = '', plainValue = ''] of content.matchAll(DEFINITION)) {
    const name = (conditional ?? plain).toLowerCase();
    const value = (conditionalValue ?? plainValue).trim();
    if (!definitions.get(name)) definitions.set(name, /^[^\s[]{1,300}$/.test(value) ? value : '');
  }
  return Object.fromEntries(definitions);
}

function findCodeIncludes(lines: readonly string[]): string[] {
  let sectionId: string | undefined;
  return lines.flatMap((line, index) => {
    if (/^=+ +\S/.test(line)) sectionId = ID.exec(lines[index - 1] ?? '')?.[1];
    const target = /^include-code::([^[]+)\[/.exec(line)?.[1];
    return target === undefined
      ? []
      : (target.startsWith('./') ? './' : '') + codePathOf(target, sectionId, '');
  });
}

function withoutCommentBlocks(lines: readonly string[]): string[] {
  let closing: string | undefined;
  return lines.filter((line) => {
    const wasInside = closing !== undefined;
    if (line === closing) closing = undefined;
    else if (!wasInside && /^\/{4,}$/.test(line)) closing = line;
    return !wasInside && closing === undefined;
  });
}
