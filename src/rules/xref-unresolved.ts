import type { Anchor, Xref } from '../asciidoc/inspect/xrefs.js';
import type { Manual } from '../asciidoc/job.js';
import { getOrCreate, once } from '../core/collections.js';
import type { FindingDraft } from '../core/finding.js';
import { guesserAmong, suggest } from '../core/nearest.js';
import { folderOf, isAsciiDoc, relativePath, resolvePath } from '../core/paths.js';
import { defineRule, type ProjectView } from './support/rule.js';
import {
  createXrefAdvisor,
  downgradeUncertainXrefs,
  findManualHolding,
  looksLikeTitle,
} from './xref-unresolved/advice.js';

export const xrefUnresolved = defineRule({
  id: 'xref-unresolved',
  level: 'error',
  summary: 'A cross-reference leads nowhere.',

  checkManual({ source, xrefs, anchors }) {
    const local = xrefs.filter(({ document }) => document === undefined);
    return local.length === 0 ? [] : local.map(createIdDescriber(source, anchors));
  },

  async checkProject({ project, manuals }) {
    const drafts: FindingDraft[] = [];
    for (const manual of manuals) drafts.push(...(await checkLinksToDocuments(project, manual)));
    return drafts;
  },

  refine: downgradeUncertainXrefs,
  createAdvisor: createXrefAdvisor,
});

/**
 * Describes a reference that none of the anchors answers, and offers the nearest of them. `target` is the document
 * that the anchors are in, where that is not the manual itself.
 */
function createIdDescriber(
  manual: string,
  anchors: readonly Anchor[],
  target?: string,
): (xref: Xref) => FindingDraft {
  const ids = anchors.map(({ id }) => id);
  const titles = anchors.flatMap(({ title }) => title ?? []);
  const idByTitle = new Map(anchors.toReversed().map(({ id, title }) => [title, id]));
  const [guessTitle, guessId] = [guesserAmong([...titles, ...ids]), guesserAmong([...ids, ...titles])];
  const findSuggestion = (name: string): string | undefined => {
    const best = (looksLikeTitle(name) ? guessTitle : guessId)(name);
    if (best === undefined) return undefined;
    // A title that cannot be a target, or that was not yet known in a heading, is reached by its id.
    const needsId = target !== undefined || !looksLikeTitle(best) || best === name;
    return (needsId && idByTitle.get(best)) || best;
  };

  return ({ place, written, document = '', name = '' }) => {
    const isBroken = name.includes('\n');
    const suggestion = isBroken ? undefined : findSuggestion(name);
    return {
      place,
      problem:
        !target && looksLikeTitle(name)
          ? `No section is titled "${name.replaceAll('\n', '↵')}".`
          : `Nothing${target ? ` in ${target}` : ''} has the id "${name}".`,
      advice: isBroken
        ? 'Keep the whole target on one line.'
        : (suggest(suggestion) ?? 'Correct the reference, or put that id on its target.'),
      subject: `${document}#${name}`,
      data: { id: name, target, suggestion, manual, written },
    };
  };
}

type XrefValidator = (xref: Xref) => FindingDraft | undefined;

/** Cross-references from a manual to other documents, which Asciidoctor does not follow. */
async function checkLinksToDocuments(project: ProjectView, manual: Manual): Promise<FindingDraft[]> {
  const folder = folderOf(manual.source);
  const guessDocument = once(() =>
    guesserAmong(
      [...project.snapshot.entries.keys()].filter(isAsciiDoc).map((path) => relativePath(folder, path)),
    ),
  );
  const validators = new Map<string, Promise<XrefValidator>>();
  const findDocument = async (target: string, from: string): Promise<string | undefined> => {
    const resolution = await project.resolve(manual, { kind: 'xref', target, from });
    return resolution.kind === 'file' ? resolution.path : undefined;
  };

  const checkLink = async (xref: Xref, document: string): Promise<FindingDraft | undefined> => {
    const { name, place } = xref;
    // Asciidoctor starts from the main file's folder, wherever the reference is written.
    const path =
      (await findDocument(document, manual.source)) ?? (await findManualBuiltAt(project, manual, document));
    const meant = path ?? (await findDocument(document, place.path));
    if (meant === undefined) {
      const advice = suggest(guessDocument()(`${document}.adoc`)) ?? 'Correct the reference.';
      return { place, problem: `There is no document ${document}.adoc.`, advice, subject: document };
    }
    const holder = await findManualHolding(project, meant);
    const isOwn = holder.source === manual.source;
    if (path !== undefined && (!isOwn || path === manual.source))
      return (await getOrCreate(validators, path, () => createIdValidator(project, manual, holder, path)))(
        xref,
      );
    const target = isOwn && name ? name : `${relativePath(folder, meant)}#${name ?? ''}`;
    return {
      place,
      problem: `This links to ${document}.html beside the manual, and no such page is built.`,
      advice: `Refer to "${target}".`,
      subject: document,
    };
  };

  const drafts: FindingDraft[] = [];
  for (const xref of (await project.analyze(manual)).value?.xrefs ?? []) {
    const draft = xref.document === undefined ? undefined : await checkLink(xref, xref.document);
    if (draft) drafts.push(draft);
  }
  return drafts;
}

async function createIdValidator(
  project: ProjectView,
  manual: Manual,
  holder: Manual,
  path: string,
): Promise<XrefValidator> {
  const { value, isIncomplete } = await project.analyze(holder);
  // The id may be in the part that could not be read.
  if (!value || isIncomplete) return () => undefined;
  const ids = new Set(value.anchors.map(({ id }) => id));
  const describe = createIdDescriber(manual.source, value.anchors, path);
  return (xref) => (xref.name && !ids.has(xref.name) ? describe(xref) : undefined);
}

/** Manuals from different folders can link to one another by where they are built to. */
async function findManualBuiltAt(
  project: ProjectView,
  { to }: Manual,
  document: string,
): Promise<string | undefined> {
  const page = resolvePath(to, `${document}.html`);
  return (await project.manuals()).find((other) => project.pageOf(other) === page)?.source;
}
