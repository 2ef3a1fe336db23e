import { groupBy } from '../../core/collections.js';
import { createFinding, type Finding, type Place } from '../../core/finding.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { type ManualLine, occurrences } from './lines.js';

export const ID_IN_USE = /^id assigned to [a-z ]+ already in use: (.*)/;

const DEFINITION =
  /\[\[\[?([^\][,\s]+)[^\]]*\]\]|\[[\w-]*(?:[.%][\w-]+)*#([^\].%,\s]+)[^\]]*\]|anchor:([^\s[]+)\[|\[(?:[^\]]*,\s*)?id="?([^\]",\s]+)/g;

/** Asciidoctor reports most repeated ids. Those in table cells and on inline text show only in the output. */
export function duplicateIds(
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
  ids: readonly string[],
): Finding[] {
  const logged = new Map<string, Place>();
  for (const { text, cursor } of recorder.messages) {
    const id = ID_IN_USE.exec(text)?.[1];
    if (id && cursor && !logged.has(id)) logged.set(id, recorder.placeAt(cursor));
  }
  const repeated = [...groupBy(ids, (id) => id)].filter(([, uses]) => uses.length > 1).map(([id]) => id);
  if (logged.size + repeated.length === 0) return [];

  const definitions = groupBy(occurrences(lines, DEFINITION), ({ match }) => match.slice(1).find(Boolean));
  return [...new Set([...logged.keys(), ...repeated])].flatMap((id) => {
    const [first, ...others] = (definitions.get(id) ?? []).map(({ place }) => place);
    const say = (place: Place, why: string): Finding =>
      createFinding('id-duplicate', place, `The id "${id}" ${why}`, { subject: id });
    if (first && others.length > 0) {
      return others.map((place) =>
        place.path === first.path && place.line === first.line && place.column === first.column
          ? say(
              place,
              'is used twice, since this line is included twice. Include it once, or take the id out.',
            )
          : say(place, `is already used at ${first.path}:${first.line}. Give one of the two another id.`),
      );
    }
    const place = logged.get(id);
    return place
      ? say(
          first ?? place,
          'is already used, perhaps by a heading that makes it from its title. Choose another.',
        )
      : [];
  });
}
