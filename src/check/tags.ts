import { createFinding, type Finding } from '../core/finding.js';
import { isAsciiDoc } from '../core/paths.js';
import { strip, unsafeFindings } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { findMarkers, type Marker, markerText, unbalancedMarkers } from '../text/markers.js';
import type { Usage } from './usage.js';

interface MarkedFile {
  readonly path: string;
  readonly bytes: Buffer;
  readonly lines: readonly string[];
}

/** The `tag-` rules, for a file that a manual includes or that gets stripped. */
export async function tagFindings(
  project: Project,
  { path, bytes, lines }: MarkedFile,
  usage: Usage,
): Promise<Finding[]> {
  const markers = usage.isIncluded || usage.isStripped ? findMarkers(lines) : [];
  if (markers.length === 0) return [];
  // Prose may well speak of markers, and releases do not strip it.
  const isProse = !usage.isStripped && (isAsciiDoc(path) || /\.(?:md|markdown)$/i.test(path));
  const { unsafe = [] } = isProse ? {} : await strip(project, path, { bytes });
  // A marker that is no comment of its own, and that no manual asks for, may be just text.
  const inStrings = new Set(unsafe.filter(({ isInString }) => isInString).map(({ line }) => line));
  const isMeant = ({ alone, name, line }: Marker): boolean =>
    (alone && !inStrings.has(line)) || usage.tags.has(name);
  const say = (rule: Finding['rule'], marker: Marker, rest: string): Finding =>
    createFinding(rule, { path, line: marker.line, column: marker.column }, `${markerText(marker)} ${rest}`, {
      subject: markerText(marker),
    });

  const unbalanced = new Set(unbalancedMarkers(markers).filter(isMeant));
  const firstTags = new Map(
    markers
      .toReversed()
      .filter(({ kind }) => kind === 'tag')
      .map((marker) => [marker.name, marker]),
  );
  const unused = [...firstTags.values()].filter(
    (marker) => isMeant(marker) && !usage.tags.has(marker.name) && !unbalanced.has(marker),
  );
  return [
    ...[...unbalanced].map((marker) =>
      marker.kind === 'tag'
        ? say('tag-unbalanced', marker, `is never closed. Add end::${marker.name}[] after its last line.`)
        : say('tag-unbalanced', marker, `closes nothing. Add tag::${marker.name}[] above it, or remove it.`),
    ),
    ...unused.map((marker) =>
      say('tag-unused', marker, 'is quoted by no manual. Include it, or remove its markers.'),
    ),
    ...unsafeFindings(path, unsafe),
  ];
}
