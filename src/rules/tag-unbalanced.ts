import { markerText, unbalancedMarkers } from '../text/markers.js';
import { defineRule } from './support/rule.js';
import { markerSpan, realMarkerTest } from './support/source-file.js';

export const tagUnbalanced = defineRule({
  id: 'tag-unbalanced',
  level: 'error',
  summary: 'A tag:: or end:: marker has no partner.',

  checkFile: (file) =>
    unbalancedMarkers(file.markers)
      .filter(realMarkerTest(file))
      .map((marker) => {
        const { kind, name } = marker;
        return {
          place: markerSpan(file.path, marker),
          problem: `${markerText(marker)} ${kind === 'tag' ? 'is never closed' : 'closes nothing'}.`,
          advice:
            kind === 'tag'
              ? `Add end::${name}[] after its last line.`
              : `Add tag::${name}[] above it, or remove it.`,
          subject: markerText(marker),
          data: { tag: name },
        };
      }),
});
