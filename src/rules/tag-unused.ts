import { markerText, unbalancedMarkers } from '../text/markers.js';
import { defineRule } from './support/rule.js';
import { markerSpan, realMarkerTest } from './support/source-file.js';

export const tagUnused = defineRule({
  id: 'tag-unused',
  level: 'notice',
  summary: 'No manual quotes a tagged region.',

  checkFile(file) {
    const { path, markers, usage } = file;
    if (!usage?.areAllTagsKnown) return [];
    const isReal = realMarkerTest(file);
    const unbalanced = new Set(unbalancedMarkers(markers));
    const openings = markers.filter(({ kind }) => kind === 'tag');
    const firstByName = new Map(openings.toReversed().map((marker) => [marker.name, marker]));
    return [...firstByName.values()]
      .filter((marker) => isReal(marker) && !usage.tags.has(marker.name) && !unbalanced.has(marker))
      .map((marker) => ({
        place: markerSpan(path, marker),
        problem: `${markerText(marker)} is quoted by no manual.`,
        advice: 'Include it, or remove its markers.',
        subject: markerText(marker),
        data: { tag: marker.name },
      }));
  },
});
