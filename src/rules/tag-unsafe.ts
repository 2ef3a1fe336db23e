import type { FindingDraft, Wording } from '../core/finding.js';
import { markerText } from '../text/markers.js';
import type { MarkerRisk } from '../text/safe-edits.js';
import { defineRule } from './support/rule.js';
import { markerSpan, type UnsafeMarker } from './support/source-file.js';

/** Each problem follows the marker's own text. */
const WORDING: Readonly<Record<MarkerRisk, Wording>> = {
  'not-a-comment': {
    problem: 'is not a whole comment by itself, so it stays in the stripped copy.',
    advice: 'Give it a comment line of its own.',
  },
  'in-string': {
    problem: 'stands inside a string, so stripping it would change the program.',
    advice: 'Move it out of the string.',
  },
  'in-recipe': {
    problem: 'is part of a recipe or of a variable, so stripping it would change what make runs.',
    advice: 'Start the comment in the first column, outside any "define".',
  },
  'in-text': {
    problem:
      'is inside a listing or other text that is kept exactly, so stripping it would change the document.',
    advice: 'Move it outside the block or the element.',
  },
  'continued-line': {
    problem: 'follows a continued line, so stripping it would join the lines around it.',
    advice: 'Move it above or below the whole statement.',
  },
  separator: {
    problem: 'keeps the lines around it apart, so stripping it would change how they are read.',
    advice: 'Move it to another line.',
  },
};

export const tagUnsafe = defineRule({
  id: 'tag-unsafe',
  level: 'warning',
  summary: 'A marker cannot be stripped without harm.',

  checkFile: ({ path, unsafeMarkers, getsStripped }) =>
    getsStripped ? unsafeMarkers.map((marker) => describeUnsafeMarker(path, marker)) : [],
});

/** A build and a release report these too, for the copies that they make. */
export function describeUnsafeMarker(path: string, marker: UnsafeMarker): FindingDraft {
  const subject = markerText(marker);
  const { problem, advice } = WORDING[marker.risk];
  return {
    problem: `${subject} ${problem}`,
    advice,
    place: markerSpan(path, marker),
    subject,
    data: { tag: marker.name },
  };
}
