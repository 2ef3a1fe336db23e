import { occurrences } from '../asciidoc/inspect/lines.js';
import { groupBy } from '../core/collections.js';
import type { FindingDraft, Place } from '../core/finding.js';
import { ID_IN_USE } from './support/logged.js';
import { defineRule } from './support/rule.js';

const DEFINITION =
  /\[\[\[?([^\][,\s]+)[^\]]*\]\]|\[[\w-]*(?:[.%][\w-]+)*#([^\].%,\s]+)[^\]]*\]|anchor:([^\s[]+)\[|\[(?:[^\]]*,\s*)?id="?([^\]",\s]+)/g;

export const idDuplicate = defineRule({
  id: 'id-duplicate',
  level: 'error',
  summary: 'An id is used twice in one manual.',

  /** Asciidoctor reports most repeated ids. Those in table cells and on inline text show only in the output. */
  checkManual({ recorder, lines, ids }) {
    const logged = new Map<string, Place>();
    for (const { text, cursor } of recorder.messages) {
      const id = ID_IN_USE.exec(text)?.[1];
      if (id && cursor && !logged.has(id)) logged.set(id, recorder.placeAt(cursor));
    }
    const repeated = [...groupBy(ids, (id) => id)].filter(([, uses]) => uses.length > 1).map(([id]) => id);
    if (logged.size + repeated.length === 0) return [];

    const definitions = groupBy(occurrences(lines, DEFINITION), ({ match }) => match.slice(1).find(Boolean));
    return [...new Set([...logged.keys(), ...repeated])].flatMap((id) => {
      const places = (definitions.get(id) ?? []).map(({ place }) => place);
      return describeRepeats(id, places, logged.get(id)).map((draft) => ({
        ...draft,
        subject: id,
        data: { id },
      }));
    });
  },
});

function describeRepeats(
  id: string,
  [first, ...others]: readonly Place[],
  logged: Place | undefined,
): FindingDraft[] {
  if (!first || others.length === 0) {
    const problem = `The id "${id}" is already used, perhaps by a heading that makes it from its title.`;
    return logged ? [{ place: first ?? logged, problem, advice: 'Choose another.' }] : [];
  }
  return others.map((place) =>
    place.path === first.path && place.line === first.line && place.column === first.column
      ? {
          place,
          problem: `The id "${id}" is used twice, since this line is included twice.`,
          advice: 'Include it once, or take the id out.',
        }
      : {
          place,
          problem: `The id "${id}" is already used at ${first.path}:${first.line}.`,
          advice: 'Give one of the two another id.',
        },
  );
}

/** Antora stops at an alias that is the id of a page, or of another alias. */
export function describeAliasClash(page: string, alias: string, other: string): FindingDraft {
  return {
    place: { path: page },
    problem: `The page alias ${alias} already leads to ${other}.`,
    advice: 'Remove it from "page-aliases".',
    subject: alias,
  };
}
