import { type Finding, type Fix, finding } from '../../text/finding.js';
import { nearest } from '../../text/nearest.js';
import type { Anchor, Xref } from './xrefs.js';

/** Asciidoctor takes a target for a title only where it has a space or a capital letter. */
function isTitle(name: string): boolean {
  return name.includes(' ') || name !== name.toLowerCase();
}

/**
 * The finding for a reference that none of the anchors answers, with the nearest of them. `where` names another
 * document. `renamed` is what this change made of the heading that the reference used to reach.
 */
export function unresolved(
  xref: Xref,
  anchors: readonly Anchor[],
  { where, renamed }: { where?: string; renamed?: Anchor } = {},
): Finding {
  const name = xref.name ?? '';
  const inside = where ? ` in ${where}` : '';
  const byTitle = !where && isTitle(name);
  const problem = byTitle ? `No section is titled "${name}".` : `Nothing${inside} has the id "${name}".`;
  const subject = `${xref.document ?? ''}#${name}`;
  if (!renamed)
    return finding('xref-unresolved', xref.place, `${problem} ${guess(name, anchors, !where)}`, { subject });

  const title = renamed.title ?? '';
  const target =
    byTitle && isTitle(title) && /^[\p{L}\p{N}][^,#<>[\]{}*_`+]*$/u.test(title) ? title : renamed.id;
  const message = `${problem} This change renames that heading to "${title}": refer to "${target}".`;
  return finding('xref-unresolved', xref.place, message, { subject, fix: retarget(xref, target) });
}

function guess(name: string, anchors: readonly Anchor[], mayUseTitle: boolean): string {
  const titles = anchors.flatMap(({ title }) => title ?? []);
  const best = nearest(
    name,
    isTitle(name) ? [...titles, ...anchors.map(({ id }) => id)] : [...anchors.map(({ id }) => id), ...titles],
  );
  if (best === undefined) return 'Correct the reference, or put that id on its target.';
  const titled = anchors.find(({ title }) => title === best);
  // A title that cannot be a target, or that was not yet known in a heading, is reached by its id.
  const needsId = titled && (!mayUseTitle || !isTitle(best) || best === name);
  return `Did you mean "${needsId ? titled.id : best}"?`;
}

function retarget({ place, written }: Xref, target: string): Fix | undefined {
  if (!written) return undefined;
  const to = written.text.slice(0, written.text.indexOf('#') + 1) + target;
  return { kind: 'replace', line: place.line, column: written.column, from: written.text, to };
}
