import { createFinding, type Finding } from '../../core/finding.js';
import type { UnsafeMarker } from '../../rules/support/source-file.js';
import { describeUnsafeMarker, tagUnsafe } from '../../rules/tag-unsafe.js';
import { isBinary } from '../../text/decode.js';
import { deleteLines } from '../../text/delete-lines.js';
import { bareLines, withLineFeeds } from '../../text/lines.js';
import { findMarkers, type Marker } from '../../text/markers.js';
import { markerIn } from '../../transcripts/asciidoc.js';
import { extensionsOf } from '../../transcripts/list.js';
import { type Content, type CopyContext, decodeContent } from './source.js';

/** The content less each line that is a whole comment holding just a marker. Every other byte is kept. */
export async function strip(context: CopyContext, origin: string, content: Content): Promise<Content> {
  if (isBinary(content.bytes)) return content;
  const decoded = await decodeContent(context, origin, content);
  const text = withLineFeeds(decoded.text);
  const lines = /(?:tag|end)::/.test(text) ? bareLines(text) : [];
  const markers = findMarkers(lines);
  if (markers.length === 0) return content;

  const { linesInsideStrings } = await import('../../highlight/strings.js');
  const inStrings = await linesInsideStrings(origin, text, context.files, context.config);
  const isSafe = ({ alone, line }: Marker): boolean => alone && !inStrings.has(line);
  const gone = new Set(markers.filter(isSafe).map(({ line }) => line));
  // In a recording, a marker after the prompt is the echo of one in the input, and has no better place.
  const styles = context.config.transcripts.filter((entry) => origin.endsWith(extensionsOf(entry).output));
  const isEcho = ({ line }: Marker): boolean =>
    styles.some((style) => markerIn(lines[line - 1] ?? '', style));
  const originLine = (line: number): number => content.originLines?.[line - 1] ?? line;
  return {
    bytes: deleteLines(content.bytes, decoded, gone),
    encoding: content.encoding,
    originLines: lines.flatMap((_, index) => (gone.has(index + 1) ? [] : originLine(index + 1))),
    unsafe: markers
      .filter((marker) => !isSafe(marker) && !isEcho(marker))
      .map((marker) => ({
        ...marker,
        line: originLine(marker.line),
        isInString: inStrings.has(marker.line),
      })),
  };
}

export function unsafeFindings(path: string, unsafe: readonly UnsafeMarker[] = []): Finding[] {
  return unsafe.map((marker) => createFinding(tagUnsafe, describeUnsafeMarker(path, marker)));
}
