import { findMarkers } from '../../text/markers.js';
import { didYouMean } from '../../text/nearest.js';
import type { Rule } from '../../text/rules.js';
import { parseRanges, rangeFault, selectLines } from '../../text/select-lines.js';
import { parseTags, selectTags, splitList } from '../../text/select-tags.js';
import { listOf } from '../../text/words.js';

export type IncludeAttributes = Readonly<Record<string, string | undefined>>;

export interface Fault {
  readonly rule: Rule;
  readonly subject: string;
  readonly message: string;
}

/** The part of a file that an include asks for. */
export interface Excerpt {
  /** The numbers of the chosen lines, or undefined for the whole file. */
  readonly numbers?: readonly number[];
  /** The tags that it names or that its wildcards take. */
  readonly tags: readonly string[];
  readonly faults: readonly Fault[];
}

/** As in Asciidoctor, `lines` outranks `tag`, which outranks `tags`. */
export function excerptOf(lines: readonly string[], attributes: IncludeAttributes, path: string): Excerpt {
  if (attributes.lines !== undefined) return byRanges(lines, attributes.lines, path);
  const selector = parseTags(
    attributes.tag === undefined ? splitList(attributes.tags ?? '') : [attributes.tag],
  );
  if (!selector) return { tags: [], faults: [] };
  const { lines: numbers, used, missing } = selectTags(lines, selector);
  const faults = missing.map((tag): Fault => {
    const message = `${path} has no tag "${tag}".${tagAdvice(tag, lines)}`;
    return { rule: 'include-tag-missing', subject: tag, message };
  });
  return { numbers, tags: used, faults };
}

function tagAdvice(tag: string, lines: readonly string[]): string {
  const malformed = lines.findIndex((line) => line.includes(`tag::${tag}[]`));
  if (malformed >= 0)
    return ` Line ${malformed + 1} is close, but a marker must be the first on its line, with a space or the line's end after it.`;
  const known = [...new Set(findMarkers(lines).flatMap(({ kind, name }) => (kind === 'tag' ? name : [])))];
  const others = known.length > 0 && known.length <= 6 ? `, or use ${listOf(known, 'or')}` : '';
  return didYouMean(tag, known) || ` Put tag::${tag}[] and end::${tag}[] around the lines to quote${others}.`;
}

function byRanges(lines: readonly string[], value: string, path: string): Excerpt {
  const ranges = parseRanges(value);
  const syntax =
    value.trim() === '' ? 'is empty' : /[^\d\s.,;-]/.test(value) && 'is not a list of line numbers';
  const reason = syntax || ranges.map((range) => rangeFault(range, lines.length)).find(Boolean);
  const message = `The range lines=${value} of ${path} ${reason}. Correct it, or quote a tagged region.`;
  // Where the list names no line at all, Ruby Asciidoctor takes the whole file.
  const isWhole = value === '' || ranges.every(({ from, to }) => to < from);
  return {
    numbers: isWhole ? undefined : selectLines(ranges, lines.length),
    tags: [],
    faults: reason ? [{ rule: 'include-lines', subject: value, message }] : [],
  };
}
