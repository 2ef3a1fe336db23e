import { createFinding, type Finding, type Fix } from '../../core/finding.js';
import { guesserAmong } from '../../core/nearest.js';
import type { Anchor, Xref } from './xrefs.js';

/** Asciidoctor takes a target for a title only where it has a space or a capital letter. */
function isTitle(name: string): boolean {
  return name.includes(' ') || name !== name.toLowerCase();
}

/**
 * Gives the finding for a reference that none of the anchors answers, with the nearest of them. `where` names the
 * document that the anchors are in, where that is another.
 */
export function unresolvedAmong(anchors: readonly Anchor[], where?: string): (xref: Xref) => Finding {
  const ids = anchors.map(({ id }) => id);
  const titles = anchors.flatMap(({ title }) => title ?? []);
  const idOf = new Map(anchors.toReversed().map(({ id, title }) => [title, id]));
  const [guessTitle, guessId] = [guesserAmong([...titles, ...ids]), guesserAmong([...ids, ...titles])];
  return (xref) => {
    const name = xref.name ?? '';
    if (name.includes('\n')) return unresolved(xref, where, 'Keep the whole target on one line.');
    const best = (isTitle(name) ? guessTitle : guessId)(name);
    if (best === undefined)
      return unresolved(xref, where, 'Correct the reference, or put that id on its target.');
    // A title that cannot be a target, or that was not yet known in a heading, is reached by its id.
    const needsId = where !== undefined || !isTitle(best) || best === name;
    return unresolved(xref, where, `Did you mean "${(needsId && idOf.get(best)) || best}"?`);
  };
}

/** The finding for a reference to a heading that this change has renamed. */
export function unresolvedSince(xref: Xref, where: string | undefined, { id, title = '' }: Anchor): Finding {
  const isByTitle = !where && isTitle(xref.name ?? '');
  const target = isByTitle && isTitle(title) && /^[\p{L}\p{N}][^,#<>[\]{}*_`+]*$/u.test(title) ? title : id;
  const advice = `This change renames that heading to "${title}": refer to "${target}".`;
  return { ...unresolved(xref, where, advice), fix: retarget(xref, target) };
}

function unresolved(
  { place, document = '', name = '' }: Xref,
  where: string | undefined,
  advice: string,
): Finding {
  const problem =
    !where && isTitle(name)
      ? `No section is titled "${name.replaceAll('\n', '↵')}".`
      : `Nothing${where ? ` in ${where}` : ''} has the id "${name}".`;
  return createFinding('xref-unresolved', place, `${problem} ${advice}`, { subject: `${document}#${name}` });
}

function retarget({ place, written }: Xref, target: string): Fix | undefined {
  if (!written) return undefined;
  const to = written.text.slice(0, written.text.indexOf('#') + 1) + target;
  return { kind: 'replace', line: place.line, column: written.column, from: written.text, to };
}
