import { groupBy } from '../../core/collections.js';
import { type PdfContext, warn } from './context.js';
import type { Fonts } from './fonts.js';
import type { Typesetter } from './typesetter.js';
import { call } from './typst.js';

/** How many characters a warning names. */
const EXAMPLES = 5;

/** Warns of the characters that no font has: once for each file, since a Korean manual has thousands. */
export async function checkCoverage(
  context: PdfContext,
  fonts: Fonts,
  typesetter: Typesetter,
): Promise<void> {
  const { draft, loaded, job } = context;
  const characters = [...draft.characters.keys()].filter((character) => !/[\p{Z}\p{DI}]/u.test(character));
  if (characters.length === 0) return;
  const reply = await typesetter.ask<string[]>(call('missing-characters', [fonts.families.body, characters]));
  if ('error' in reply)
    return warn(context, {
      problem: `The fonts could not be searched for the manual's characters: ${reply.error}.`,
    });

  const missing = reply.value.map((character) => ({
    character,
    node: draft.characters.get(character) ?? context.node,
  }));
  for (const group of groupBy(missing, ({ node }) => loaded.placeOf(node).path).values()) {
    const examples = group
      .slice(0, EXAMPLES)
      .map(({ character }) => `${character} (${codePointOf(character)})`);
    const more = group.length > EXAMPLES ? ` and ${group.length - EXAMPLES} more` : '';
    warn(
      { ...context, node: group[0]?.node ?? context.node },
      {
        problem: `No font has ${examples.join(', ')}${more}, so the PDF shows empty boxes.`,
        advice: `Add a font that has them to the repository, and name it in ${job.config.origin.path}: pdf: { fonts: { fallback: [fonts/NAME.otf] } }.`,
      },
    );
  }
}

function codePointOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}
