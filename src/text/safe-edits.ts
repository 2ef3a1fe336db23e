import { once } from '../core/collections.js';
import { BACKSLASH, type Language } from './languages.js';
import { type LineEnd, lengthWithoutTrailing } from './lines.js';
import { createOverlapTest, type Line, type Literals, locateLines } from './literals/literals.js';
import type { Marker } from './markers.js';

// Whether an edit of white space, or deleting a marker's line, keeps a file's meaning.

export interface Syntax {
  /** Undefined if Galley does not know the file's language. */
  readonly language: Language | undefined;
  scan(text: string): Literals;
}

/** Each method gives the reason against an edit, to follow "since", or undefined if the edit is safe. */
export interface WhitespaceSafety {
  whyKeepIndentation(line: number): string | undefined;
  whyKeepTrailing(line: number): string | undefined;
  whyKeepEnd(wantsNewline: boolean): string | undefined;
  whyKeepLineEnds(wanted: LineEnd): string | undefined;
}

export const UNKNOWN_LANGUAGE = "Galley does not know the file's language";
const IN_STRING = 'the white space is part of a string';
const LAST_LINE_CONTINUES = 'its last line is continued';
const DOCUMENTS = ['asciidoc', 'markdown'];

export function judgeWhitespace(original: string, { language, scan }: Syntax): WhitespaceSafety {
  if (!language) {
    const unknown = (): string => UNKNOWN_LANGUAGE;
    return {
      whyKeepIndentation: unknown,
      whyKeepTrailing: unknown,
      whyKeepEnd: unknown,
      whyKeepLineEnds: unknown,
    };
  }
  const isCrOnly = original.includes('\r') && !original.includes('\n');
  const text = isCrOnly ? original.replaceAll('\r', '\n') : original;
  const lines = once(() => locateLines(text));
  const literals = once(() => scan(text));
  const overlaps = once(() => createOverlapTest(literals().ranges));
  const lineAt = (line: number): Line => lines()[line - 1] ?? { text: '', start: 0, end: 0 };
  const isDocument = DOCUMENTS.includes(language.strings ?? '');
  const inLiteral = isDocument ? 'the white space is part of a listing or a line break' : IN_STRING;
  const matters = (what: string): string => `${what} can matter in ${language.name}`;
  const continues = (line: string): boolean => (language.continuation ?? BACKSLASH).test(line);

  const whyKeepAll = once((): string | undefined => {
    if (language.lineEnds === 'never' && original.includes('\r')) return matters('a CR');
    if (/\r(?!\n)/.test(text)) return 'a line holds a CR that is not part of its line end';
    return literals().isComplete ? undefined : `Galley cannot parse the file as ${language.name}`;
  });
  const whyKeep = (start: number, end: number): string | undefined =>
    whyKeepAll() ?? (overlaps()(start, end) ? inLiteral : undefined);

  return {
    whyKeepIndentation(line) {
      const { text: own, start } = lineAt(line);
      const { indentation } = language;
      if (indentation === 'never' || (indentation instanceof RegExp && !indentation.test(own)))
        return matters('indentation');
      return whyKeep(start, start + Math.max(1, own.search(/[^ \t]/)));
    },

    whyKeepTrailing(line) {
      if (language.trailing === 'never') return matters('white space at the end of a line');
      if (language.trailing === 'anywhere') return undefined;
      const { text: own, start, end } = lineAt(line);
      const kept = own.slice(0, lengthWithoutTrailing(own));
      if (continues(kept)) return 'the next line would be joined to this one';
      if (kept === '' && continues(lineAt(line - 1).text)) return 'the line above continues on this one';
      return whyKeep(start + kept.length, end);
    },

    whyKeepEnd(wantsNewline) {
      if (language.isData || (language.lineEnds === 'never' && language.trailing === 'never'))
        return matters('the final line end');
      let end = text.length;
      while (text[end - 1] === '\n' || text[end - 1] === '\r') end -= 1;
      if (language.continuation?.test(text.slice(Math.max(0, end - 100), end))) return LAST_LINE_CONTINUES;
      if (language.trailing === 'anywhere') return undefined;
      if (!wantsNewline) return whyKeep(end, text.length);
      return whyKeepAll() ?? (createOverlapTest(scan(`${text}\n`).ranges)(end) ? inLiteral : undefined);
    },

    whyKeepLineEnds(wanted) {
      const { lineEnds, requiredLineEnd = wanted } = language;
      const isWrongWay = wanted !== requiredLineEnd;
      // Few parsers take a CR alone for a line end.
      if (lineEnds === 'never' || isWrongWay || (wanted === '\r' && language.name !== 'text'))
        return matters('line ends');
      if (/\r(?!\n)/.test(text)) return whyKeepAll();
      if (language.continuation?.test(lines().at(-1)?.text ?? '')) return LAST_LINE_CONTINUES;
      if (lineEnds === 'anywhere') return undefined;
      const changed = lines().filter(({ end }) => end < text.length && !original.startsWith(wanted, end));
      return changed.map(({ end }) => whyKeep(end, end + 1)).find((reason) => reason !== undefined);
    },
  };
}

/** Tells whether a line is part of a listing in a document, so that its indentation is the listing's own. */
export function createListingTest(text: string, { language, scan }: Syntax): (line: number) => boolean {
  if (!DOCUMENTS.includes(language?.strings ?? '')) return () => false;
  const lines = once(() => locateLines(text));
  const overlaps = once(() => createOverlapTest(scan(text).ranges));
  return (line) => overlaps()(lines()[line - 1]?.start ?? -1);
}

/** Why a marker's line cannot be deleted. */
export type MarkerRisk =
  'not-a-comment' | 'in-string' | 'in-recipe' | 'in-text' | 'continued-line' | 'separator';

/** By the name of a scanner, where its literals are not strings. */
const LITERAL_RISKS: Readonly<Record<string, MarkerRisk>> = {
  make: 'in-recipe',
  asciidoc: 'in-text',
  markdown: 'in-text',
  xml: 'in-text',
  html: 'in-text',
};

/** The markers whose lines must stay, by line, with the reason. `text` has line feeds. */
export function findUnsafeMarkers(
  text: string,
  markers: readonly Marker[],
  { language, scan }: Syntax,
): Map<number, MarkerRisk> {
  const lines = locateLines(text);
  const { ranges, separators, structure } = scan(text);
  const overlaps = createOverlapTest(ranges);
  const continuation = language ? language.continuation : BACKSLASH;
  const inLiteral = LITERAL_RISKS[language?.strings ?? ''] ?? 'in-string';

  const assess = ({ line, alone }: Marker): MarkerRisk | undefined => {
    const own = lines[line - 1];
    if (!own) return undefined;
    if (!alone) return overlaps(own.start - 1) && overlaps(own.start) ? inLiteral : 'not-a-comment';
    if (overlaps(own.start, own.end + 1)) return inLiteral;
    if (language?.comment?.test(own.text) === false) return 'not-a-comment';
    if (continuation?.test(lines[line - 2]?.text ?? '')) return 'continued-line';
    return separators?.has(line) ? 'separator' : undefined;
  };
  const unsafe = new Map<number, MarkerRisk>();
  for (const marker of markers) {
    const risk = assess(marker);
    if (risk) unsafe.set(marker.line, risk);
  }
  if (structure === undefined) return unsafe;

  const candidates = markers.map(({ line }) => line).filter((line) => !unsafe.has(line));
  const deletable = new Set(
    chooseSafeEdits(candidates, (chosen) => {
      const deleted = new Set(chosen);
      const kept = lines.filter((_, index) => !deleted.has(index + 1));
      const result = kept.map(({ start, end }) =>
        text.slice(start, text.indexOf('\n', end) + 1 || undefined),
      );
      return scan(result.join('')).structure === structure;
    }),
  );
  for (const line of candidates) if (!deletable.has(line)) unsafe.set(line, 'separator');
  return unsafe;
}

/** Each trial parses the whole file. What is undecided after this many is left as it is. */
const MAX_TRIALS = 64;

/** The edits that are safe together. It tries all of them first, and halves any set that fails. */
export function chooseSafeEdits<T>(edits: readonly T[], areSafe: (chosen: readonly T[]) => boolean): T[] {
  let chosen: T[] = [];
  const waiting = [edits];
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const next = waiting.shift();
    if (!next?.length) break;
    if (areSafe([...chosen, ...next])) chosen = [...chosen, ...next];
    else if (next.length > 1) waiting.push(next.slice(0, next.length >> 1), next.slice(next.length >> 1));
  }
  return chosen;
}
