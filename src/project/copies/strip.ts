import { createFinding, type Finding } from '../../core/finding.js';
import type { UnsafeMarker } from '../../rules/support/source-file.js';
import { describeUnsafeMarker, tagUnsafe } from '../../rules/tag-unsafe.js';
import { findOwnEncoding } from '../../text/decode-file.js';
import { deleteLines } from '../../text/delete-lines.js';
import { bareLines, withLineFeeds } from '../../text/lines.js';
import { findMarkers, type Marker } from '../../text/markers.js';
import { markerIn } from '../../transcripts/asciidoc.js';
import { extensionsOf } from '../../transcripts/list.js';
import { type Content, type CopyContext, decodeContent, isBinaryContent } from './source.js';

/**
 * Deletes each line that is a whole comment holding just a marker, unless that would change what the file means.
 * Every other byte is kept.
 */
export async function strip(context: CopyContext, origin: string, content: Content): Promise<Content> {
  if (isBinaryContent(context, origin, content)) return content;
  const decoded = await decodeContent(context, origin, content);
  const text = withLineFeeds(decoded.text);
  const lines = /(?:tag|end)::/.test(text) ? bareLines(text) : [];
  const markers = findMarkers(lines);
  if (markers.length === 0) return content;

  const [{ loadSyntax }, { findUnsafeMarkers }] = await Promise.all([
    import('../../highlight/strings.js'),
    import('../../text/safe-edits.js'),
  ]);
  const risks = findUnsafeMarkers(text, markers, await loadSyntax(context, origin, text));
  const gone = new Set(markers.map(({ line }) => line).filter((line) => !risks.has(line)));
  // A coding comment counts only on the first two lines, and a marker above it may keep it from there.
  const head = lines.slice(0, gone.size + 2).filter((_, index) => !gone.has(index + 1));
  const named = findOwnEncoding(origin, head.join('\n'));
  if (named?.isComment && named.encoding !== decoded.encoding && !findOwnEncoding(origin, text)) {
    for (const line of [1, 2, 3].filter((first) => gone.delete(first))) risks.set(line, 'separator');
  }

  // In a recording, a marker after the prompt is the echo of one in the input, and has no better place.
  const styles = context.config.transcripts.filter((entry) => origin.endsWith(extensionsOf(entry).output));
  const isEcho = ({ line }: Marker): boolean =>
    styles.some((style) => markerIn(lines[line - 1] ?? '', style));
  const originLine = (line: number): number => content.originLines?.[line - 1] ?? line;
  return {
    bytes: deleteLines(content.bytes, decoded, gone),
    encoding: content.encoding,
    originLines: lines.flatMap((_, index) => (gone.has(index + 1) ? [] : originLine(index + 1))),
    unsafe: markers.flatMap((marker) => {
      const risk = risks.get(marker.line);
      return risk && !isEcho(marker) ? { ...marker, line: originLine(marker.line), risk } : [];
    }),
  };
}

export function unsafeFindings(path: string, unsafe: readonly UnsafeMarker[] = []): Finding[] {
  return unsafe.map((marker) => createFinding(tagUnsafe, describeUnsafeMarker(path, marker)));
}
