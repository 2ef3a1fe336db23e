import type { ManualAnalysis } from '../asciidoc/analyze.js';
import type { Anchor, Xref } from '../asciidoc/inspect/xrefs.js';
import type { Manual } from '../asciidoc/job.js';
import { getOrCreate, once } from '../core/collections.js';
import { type FindingDraft, joinSentences, type Place } from '../core/finding.js';
import { guesserAmong, nearest, suggest } from '../core/nearest.js';
import { folderOf, isAsciiDoc, mayBeAsciiDoc, relativePath, resolvePath } from '../core/paths.js';
import { isSurelyAbsent } from './support/absent-file.js';
import { forManual } from './support/for-manual.js';
import { findOtherFiles, type LinkToFile } from './support/other-files.js';
import { type ChangeView, defineRule, type ProjectView } from './support/rule.js';
import {
  createXrefAdvisor,
  downgradeUncertainXrefs,
  findManualHolding,
  looksLikeTitle,
} from './xref-unresolved/advice.js';

const MIN_MISSING_PAGES = 8;

export const xrefUnresolved = defineRule({
  id: 'xref-unresolved',
  level: 'error',
  summary: 'A cross-reference leads nowhere.',

  checkManual({ source, xrefs, anchors, hasUnknownText, build }) {
    // The target may be in the text that Galley could not see. `checkChange` reports those that a change breaks.
    if (hasUnknownText) return [];
    const local = xrefs.filter(({ document }) => document === undefined);
    const drafts = local.length === 0 ? [] : local.map(createIdDescriber(source, anchors));
    return build?.mayResolveIds ? drafts.map((draft) => ({ ...draft, severity: 'warning' })) : drafts;
  },

  async checkProject({ project, manuals }) {
    const links = new Map<Manual, LinkToFile[]>();
    for (const manual of manuals) links.set(manual, await findOtherFiles(project, manual));
    const areIdsInDoubt = once(() => reliesOnGuessedIds(project, [...links.values()].flat()));
    const drafts: FindingDraft[] = [];
    for (const [manual, own] of links) {
      const arePagesInDoubt = linksMostlyToMissingPages(own);
      for (const draft of await checkLinksToDocuments(project, manual, own)) {
        const isInDoubt =
          draft.data?.id === undefined
            ? arePagesInDoubt
            : manual.build?.mayHaveMore && (await areIdsInDoubt());
        drafts.push(
          forManual(isInDoubt ? { ...manual, status: 'uncertain' } : manual, { severity: 'error', ...draft }),
        );
      }
    }
    return drafts;
  },

  checkChange: async ({ change, affected }) => ({
    findings: change ? await findNewlyDead(change, affected?.manuals) : [],
  }),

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
  const ids = anchors.flatMap(({ id, isGuess }) => (isGuess ? [] : id));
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

/** Nobody gets most of many links wrong. A build step, or another repository, probably adds those pages. */
function linksMostlyToMissingPages(links: readonly LinkToFile[]): boolean {
  const resolutions = [...new Map(links.map(({ file, resolution }) => [file, resolution])).values()];
  const found = resolutions.filter(({ kind }) => kind === 'file');
  const missing = resolutions.filter((result) => result.kind === 'absent' && isSurelyAbsent(result.absence));
  return missing.length >= MIN_MISSING_PAGES && missing.length > 3 * found.length;
}

/** Whether some link shows that the project's build makes ids in a way that Galley can only guess at. */
async function reliesOnGuessedIds(project: ProjectView, links: readonly LinkToFile[]): Promise<boolean> {
  for (const { xref, resolution } of links) {
    if (!xref.name || resolution.kind !== 'file') continue;
    const { value } = await project.analyze(await findManualHolding(project, resolution.path));
    if (value?.anchors.find(({ id }) => id === xref.name)?.isGuess) return true;
  }
  return false;
}

/** Cross-references from a manual to other documents, and to the ids in them. */
async function checkLinksToDocuments(
  project: ProjectView,
  manual: Manual,
  links: readonly LinkToFile[],
): Promise<FindingDraft[]> {
  const validators = new Map<string, Promise<XrefValidator>>();
  const drafts: FindingDraft[] = [];
  for (const link of links) {
    const { xref, file, resolution } = link;
    if (
      resolution.kind === 'remote' ||
      (resolution.kind === 'absent' &&
        !isSurelyAbsent(resolution.absence) &&
        resolution.absence?.kind !== 'generated')
    )
      continue;
    const path =
      resolution.kind === 'file'
        ? resolution.path
        : await findManualBuiltAt(project, manual, xref.document ?? '');
    if (path !== undefined && !file.endsWith('.adoc')) continue;
    const holder = path === undefined ? undefined : await findManualHolding(project, path);
    const hasPage =
      path !== undefined &&
      holder !== undefined &&
      (holder.source !== manual.source || path === manual.source);
    const draft = hasPage
      ? (await getOrCreate(validators, path, () => createIdValidator(project, manual, holder, path)))(xref)
      : await describeMissingPage(project, manual, link, path);
    if (draft) drafts.push(draft);
  }
  return drafts;
}

/** `path` is the file that the link names, where that exists but is only a part of this manual. */
async function describeMissingPage(
  project: ProjectView,
  manual: Manual,
  link: LinkToFile,
  path: string | undefined,
): Promise<FindingDraft> {
  const {
    xref: { place, name, document = '' },
    file,
    resolution,
  } = link;
  const missing = resolution.kind === 'absent' ? resolution.absence?.path : undefined;
  if (manual.kind !== undefined) {
    const problem = `Nothing is at ${file}: ${missing ?? 'its file'} does not exist.`;
    return { place, problem, subject: document, data: { target: missing, isTargetMissing: true } };
  }
  const folder = folderOf(manual.source);
  const nearby = await project.resolve(manual, { kind: 'xref', target: file, from: place.path });
  const meant = path ?? (nearby.kind === 'file' ? nearby.path : undefined);
  if (meant === undefined) {
    const documents = [...project.snapshot.entries.keys()]
      .filter(isAsciiDoc)
      .map((other) => relativePath(folder, other));
    const advice = suggest(nearest(file, documents)) ?? 'Correct the reference.';
    return { place, problem: `There is no document ${file}.`, advice, subject: document };
  }
  const isOwn = (await findManualHolding(project, meant)).source === manual.source;
  return {
    place,
    problem: `This links to ${document}.html beside the manual, and no such page is built.`,
    advice: `Refer to "${isOwn && name ? name : `${relativePath(folder, meant)}#${name ?? ''}`}".`,
    subject: document,
  };
}

/**
 * Where a manual includes text that Galley cannot see, a dead reference may be sound. But one whose target the base
 * had in plain sight is broken, and a new one deserves a warning. Only a change to more than the AsciiDoc files can
 * have moved a target into generated text.
 */
async function findNewlyDead(
  { head, base, manualPairs, changed }: ChangeView,
  affected: readonly Manual[] | undefined,
): Promise<FindingDraft[]> {
  const drafts: FindingDraft[] = [];
  const mayChangeGeneratedText = [...changed].some((path) => !mayBeAsciiDoc(path));
  for (const { before, after } of await manualPairs()) {
    const now = after && (await head.analyze(after)).value;
    const was =
      before && (now?.hasUnknownText || after?.build?.mayResolveIds)
        ? (await base.analyze(before)).value
        : undefined;
    if (!after || !now || !was) continue;
    const namesOf = ({ anchors }: ManualAnalysis): Set<string | undefined> =>
      new Set(anchors.flatMap(({ id, title = id }) => [id, title]));
    const [oldNames, newNames] = [namesOf(was), namesOf(now)];
    const isLost = ({ name }: Xref): boolean => oldNames.has(name) && !newNames.has(name);
    const wasDead = new Set(was.xrefs.filter(({ file }) => file === undefined).map(({ name }) => name));

    const describe = createIdDescriber(after.source, now.anchors);
    for (const xref of now.xrefs.filter(({ file, name }) => file === undefined && !wasDead.has(name))) {
      const draft = describe(xref);
      const advice = joinSentences(
        suggest(draft.data?.suggestion),
        'It may be in an included file that Galley cannot read.',
      );
      if (isLost(xref) && !(now.hasUnknownText && mayChangeGeneratedText)) drafts.push(draft);
      else if (now.hasUnknownText)
        drafts.push({ ...draft, advice, severity: 'warning', data: { ...draft.data, isUncertain: true } });
    }
    if ([...oldNames].every((name) => newNames.has(name))) continue;
    for (const manual of affected ?? (await head.documents())) {
      for (const { xref, resolution } of await findOtherFiles(head, manual)) {
        if (resolution.kind === 'file' && resolution.path === after.source && isLost(xref))
          drafts.push(createIdDescriber(manual.source, now.anchors, after.source)(xref));
      }
    }
  }
  return drafts;
}

export function describeMissingStartPage(id: string, place: Partial<Place>): FindingDraft {
  return {
    place,
    problem: `The start page ${id} does not exist.`,
    advice: 'Correct "start_page".',
    subject: id,
  };
}

async function createIdValidator(
  project: ProjectView,
  manual: Manual,
  holder: Manual,
  path: string,
): Promise<XrefValidator> {
  const { value, isIncomplete } = await project.analyze(holder);
  // The id may be in the part that could not be read.
  if (
    !value ||
    value.hasUnknownText ||
    (isIncomplete && value.skippedIncludes.some(({ kind }) => kind === 'broken'))
  )
    return () => undefined;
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
  return (await project.documents()).find(
    (other) => other.kind === undefined && project.pageOf(other) === page,
  )?.source;
}
