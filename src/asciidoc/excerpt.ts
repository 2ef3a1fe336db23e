import { didYouMean } from '../core/nearest.js';
import type { Rule } from '../core/rules.js';
import { listOf } from '../core/words.js';
import { parseRanges, rangeFault, selectLines } from '../text/select-lines.js';
import { parseTags, selectTags, splitList } from '../text/select-tags.js';
import type { IncludableFile } from './includable-file.js';
import type { SourceLine } from './internals/source-map-reader.js';

export type IncludeAttributes = Readonly<Record<string, string | undefined>>;

interface Fault {
  readonly rule: Rule;
  readonly subject: string;
  readonly message: string;
}

/** The part of a file that an include asks for. */
interface Excerpt {
  readonly lines: readonly SourceLine[];
  /** The tags that it names or that its wildcards take. */
  readonly tags: readonly string[];
  readonly faults: readonly Fault[];
}

/** As in Asciidoctor, `lines` outranks `tag`, which outranks `tags`. */
export function excerptOf(file: IncludableFile, attributes: IncludeAttributes): Excerpt {
  if (attributes.lines !== undefined) return byRanges(file, attributes.lines);
  const selector = parseTags(
    attributes.tag === undefined ? splitList(attributes.tags ?? '') : [attributes.tag],
  );
  if (!selector) return { lines: file.lines, tags: [], faults: [] };
  const { lines, used, missing } = selectTags(file.markers(), file.lines.length, selector);
  const faults = missing.map((tag): Fault => {
    const message = `${file.origin} has no tag "${tag}".${tagAdvice(tag, file)}`;
    return { rule: 'include-tag-missing', subject: tag, message };
  });
  return { lines: numbered(file, lines), tags: used, faults };
}

function numbered({ lines }: IncludableFile, numbers: readonly number[]): SourceLine[] {
  return numbers.flatMap((number) => lines[number - 1] ?? []);
}

function tagAdvice(tag: string, file: IncludableFile): string {
  const marker = `tag::${tag}[]`;
  const malformed = file.lines.find(({ text }) => text.includes(marker));
  if (malformed)
    return ` Line ${malformed.line} is close, but a marker must be the first on its line, with a space or the line's end after it.`;
  const { names, guess } = file.tags();
  const others = names.length > 0 && names.length <= 6 ? `, or use ${listOf(names, 'or')}` : '';
  return didYouMean(tag, guess) || ` Put ${marker} and end::${tag}[] around the lines to quote${others}.`;
}

function byRanges(file: IncludableFile, value: string): Excerpt {
  const { lines, origin } = file;
  const ranges = parseRanges(value);
  const syntax =
    value.trim() === '' ? 'is empty' : /[^\d\s.,;-]/.test(value) && 'is not a list of line numbers';
  const reason = syntax || ranges.map((range) => rangeFault(range, lines.length)).find(Boolean);
  const message = `The range lines=${value} of ${origin} ${reason}. Correct it, or quote a tagged region.`;
  // Where the list names no line at all, Ruby Asciidoctor takes the whole file.
  const isWhole = value === '' || ranges.every(({ from, to }) => to < from);
  return {
    lines: isWhole ? lines : numbered(file, selectLines(ranges, lines.length)),
    tags: [],
    faults: reason ? [{ rule: 'include-lines', subject: value, message }] : [],
  };
}
