import { type Marker, unbalancedMarkers } from '../text/markers.js';
import { parseRanges, selectLines } from '../text/select-lines.js';
import { parseTags, selectTags, splitList } from '../text/select-tags.js';
import type { IncludableFile } from './includable-file.js';
import type { SourceLine } from './source-line.js';

export type IncludeAttributes = Readonly<Record<string, string | undefined>>;

/** The part of a file that an include asks for. */
export interface Excerpt {
  readonly lines: readonly SourceLine[];
  /** The tags that it names or that its wildcards take. */
  readonly tags: readonly string[];
  /** The tags that it names, and that the file lacks. */
  readonly missingTags: readonly string[];
}

/** As in Asciidoctor, `lines` outranks `tag`, which outranks `tags`. */
export function selectExcerpt(file: IncludableFile, attributes: IncludeAttributes): Excerpt {
  if (attributes.lines !== undefined)
    return { lines: selectRanges(file, attributes.lines), tags: [], missingTags: [] };
  const names = attributes.tag === undefined ? splitList(attributes.tags ?? '') : [attributes.tag];
  const selector = parseTags(names);
  if (!selector) return { lines: file.lines, tags: [], missingTags: [] };
  const { lines, used, missing } = selectTags(
    findRelevantMarkers(file, selector),
    file.lines.length,
    selector,
  );
  return { lines: linesNumbered(file, lines), tags: used, missingTags: missing };
}

/**
 * Where a selector only asks for tags by name, the markers outside those regions change nothing. Passing over them
 * keeps thousands of includes of one file from each going through all its markers.
 */
function findRelevantMarkers(
  file: IncludableFile,
  selector: ReadonlyMap<string, boolean>,
): readonly Marker[] {
  const markers = file.markers();
  if (selector.size !== 1) return markers;
  const [[name = '', isWanted] = []] = selector;
  if (!isWanted || name.startsWith('*')) return markers;
  const range = file.markerRanges().get(name);
  if (!range) return [];
  const some = markers.slice(range.first, range.last + 1);
  return unbalancedMarkers(some.filter((marker) => marker.name === name)).length > 0 ? markers : some;
}

function selectRanges(file: IncludableFile, value: string): readonly SourceLine[] {
  const ranges = parseRanges(value);
  // Where the list names no line at all, Ruby Asciidoctor takes the whole file.
  const isWhole = value === '' || ranges.every(({ from, to }) => to < from);
  return isWhole ? file.lines : linesNumbered(file, selectLines(ranges, file.lines.length));
}

function linesNumbered({ lines }: IncludableFile, numbers: readonly number[]): SourceLine[] {
  return numbers.flatMap((number) => lines[number - 1] ?? []);
}
