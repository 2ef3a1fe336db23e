import type { FindingDraft } from '../core/finding.js';
import { markerText } from '../text/markers.js';
import { defineRule } from './support/rule.js';
import { markerSpan, type UnsafeMarker } from './support/source-file.js';

export const tagUnsafe = defineRule({
  id: 'tag-unsafe',
  level: 'warning',
  summary: 'A marker cannot be stripped without harm.',

  checkFile: ({ path, unsafeMarkers }) => unsafeMarkers.map((marker) => describeUnsafeMarker(path, marker)),
});

/** A build and a release report these too, for the copies that they make. */
export function describeUnsafeMarker(path: string, marker: UnsafeMarker): FindingDraft {
  const subject = markerText(marker);
  const wording = marker.isInString
    ? {
        problem: `${subject} stands inside a string, so stripping it would change the program.`,
        advice: 'Move it out of the string.',
      }
    : {
        problem: `${subject} is not a whole comment by itself, so it stays in the stripped copy.`,
        advice: 'Give it a comment line of its own.',
      };
  return { ...wording, place: markerSpan(path, marker), subject, data: { tag: marker.name } };
}
