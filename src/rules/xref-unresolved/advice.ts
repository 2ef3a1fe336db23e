import type { ManualAnalysis } from '../../asciidoc/analyze.js';
import type { Anchor } from '../../asciidoc/inspect/xrefs.js';
import type { Manual } from '../../asciidoc/job.js';
import { pairSections } from '../../asciidoc/pair-sections.js';
import { getOrCreate, once } from '../../core/collections.js';
import type { Finding, Fix } from '../../core/finding.js';
import { folderOf, isAsciiDoc, pathBelow, relativePath, seriesOf } from '../../core/paths.js';
import { createMissingFileAdvisor } from '../support/absent-file.js';
import type { AdviceContext, ChangeView, ProjectView, RefineContext } from '../support/rule.js';

// Where the target of a dead cross-reference may be instead: in a book, in another manual, or under a new title.

/** Asciidoctor takes a target for a title only where it has a space or a capital letter. */
export function looksLikeTitle(name: string): boolean {
  return name.includes(' ') || name !== name.toLowerCase();
}

/** The manual that holds each file, as far as the first `read` manuals show. */
interface Holders {
  readonly byPath: Map<string, Manual>;
  read: number;
}

const knownHolders = new WeakMap<ProjectView, Holders>();

/** The manual that holds a document's ids: itself, or one that includes it. */
export async function findManualHolding(project: ProjectView, path: string): Promise<Manual> {
  const manuals = await project.documents();
  const holders = knownHolders.get(project) ?? listHolders(manuals);
  knownHolders.set(project, holders);
  // The manuals are read in order, and only as far as the first one that includes the file.
  while (!holders.byPath.has(path) && holders.read < manuals.length) {
    const position = holders.read;
    const manual = manuals[position] as Manual;
    for (const text of (await project.analyze(manual)).texts) getOrCreate(holders.byPath, text, () => manual);
    holders.read = Math.max(holders.read, position + 1);
  }
  return holders.byPath.get(path) ?? project.manualAt(path);
}

function listHolders(manuals: readonly Manual[]): Holders {
  return { byPath: new Map(manuals.toReversed().map((manual) => [manual.source, manual])), read: 0 };
}

/** The id or the title that a reference did not find in its own manual. */
function localIdOf({ rule, data }: Finding): string | undefined {
  return rule === 'xref-unresolved' && data?.target === undefined ? data?.id : undefined;
}

/** Makes warnings of the dead references whose target is probably in a part that Galley did not read. */
export async function downgradeUncertainXrefs(
  findings: readonly Finding[],
  { project, manual }: RefineContext,
): Promise<readonly Finding[]> {
  if (!findings.some(localIdOf)) return findings;
  const books = await findBooksThatOmit(project, manual);
  const generated = findings.find(
    ({ rule, data }) => rule === 'include-generated' && isAsciiDoc(data?.target ?? ''),
  );
  return findings.map((finding) => {
    const id = localIdOf(finding);
    if (id === undefined) return finding;
    const downgrade = (advice: string): Finding => ({
      ...finding,
      severity: 'warning',
      advice,
      data: { ...finding.data, isUncertain: true },
    });
    const book = books.find(({ names }) => names.has(id));
    if (book)
      return downgrade(
        `It is in ${book.source}, which includes ${book.sibling} but not this file. Include this one too.`,
      );
    // A chapter that is yet to be generated may well hold the target, unless a near name shows it to be a typo.
    if (generated && finding.data?.suggestion === undefined)
      return downgrade(
        `It may be in ${generated.data?.target}, which is generated. Generate that, and check again.`,
      );
    return finding;
  });
}

interface Book {
  readonly source: string;
  /** A chapter whose path differs from the omitted one's only in its numbers. */
  readonly sibling: string;
  readonly names: ReadonlySet<string | undefined>;
}

/** A numbered chapter that nothing includes is taken for a manual. Its book is in its folder, or above. */
async function findBooksThatOmit(project: ProjectView, { source: chapter }: Manual): Promise<Book[]> {
  if (project.config.manuals || !/\d/.test(chapter)) return [];
  const books: Book[] = [];
  // Finding the book takes a reading of every manual, so first see whether there is another chapter at all.
  const paths = [...project.snapshot.entries.keys(), ...project.copies.byPath.keys()];
  if (!paths.some((path) => path !== chapter && seriesOf(path) === seriesOf(chapter))) return books;
  for (const manual of await project.documents()) {
    const { source } = manual;
    if (seriesOf(source) === seriesOf(chapter) || pathBelow(folderOf(source), chapter) === undefined)
      continue;
    const { value, texts } = await project.analyze(manual);
    const sibling = texts.find((path) => seriesOf(path) === seriesOf(chapter));
    if (sibling === undefined || texts.includes(chapter)) continue;
    books.push({ source, sibling, names: new Set(value?.anchors.flatMap(({ id, title }) => [id, title])) });
  }
  return books;
}

export function createXrefAdvisor({
  project,
  change,
}: AdviceContext): (finding: Finding) => Promise<Finding> {
  const adviseOnFile = createMissingFileAdvisor({ project, change });
  const anchorLocations = once(() => locateAnchors(project));
  const renamedHeadings = once(async () => change && findRenamedHeadings(change));
  return async (finding) => {
    const { id, target, manual = '', suggestion, isUncertain } = finding.data ?? {};
    if (!id) return adviseOnFile(finding);
    const holder =
      change && target !== undefined ? (await findManualHolding(project, target)).source : manual;
    const renamed = (await renamedHeadings())?.get(holder)?.get(id);
    if (renamed) return withRenamedHeading(finding, renamed);

    if (suggestion !== undefined || isUncertain) return finding;
    const other =
      target === undefined
        ? (await anchorLocations()).get(id)?.find(({ source }) => source !== manual)
        : undefined;
    if (!other)
      return change && (await hadAnchor(change, holder, id))
        ? { ...finding, advice: 'This change removes it. Restore it, or correct the reference.' }
        : finding;
    if ((await project.manualAt(manual)).kind !== undefined)
      return { ...finding, advice: `It is in ${other.source}: name that page in the reference.` };
    const link = `${relativePath(folderOf(manual), other.source)}#${other.id}`;
    return { ...finding, advice: `It is in another manual: refer to ${link}.` };
  };
}

async function hadAnchor({ base, manualPairs }: ChangeView, source: string, name: string): Promise<boolean> {
  const before = (await manualPairs()).find(({ after }) => after?.source === source)?.before;
  const anchors = before && (await base.analyze(before)).value?.anchors;
  return anchors?.some(({ id, title }) => id === name || title === name) ?? false;
}

interface AnchorLocation {
  readonly source: string;
  readonly id: string;
}

/** The manuals that have each id and each title. */
async function locateAnchors(project: ProjectView): Promise<Map<string, AnchorLocation[]>> {
  const locations = new Map<string, AnchorLocation[]>();
  for (const manual of await project.documents()) {
    for (const { id, title = id } of (await project.analyze(manual)).value?.anchors ?? []) {
      for (const name of new Set([id, title]))
        getOrCreate(locations, name, () => []).push({ source: manual.source, id });
    }
  }
  return locations;
}

/** For each manual: what each heading is now, by the id and by the titles that it had. */
async function findRenamedHeadings({
  head,
  base,
  manualPairs,
}: ChangeView): Promise<Map<string, Map<string, Anchor>>> {
  const byManual = new Map<string, Map<string, Anchor>>();
  for (const { before, after } of await manualPairs()) {
    if (!before || !after) continue;
    byManual.set(
      after.source,
      matchHeadings((await base.analyze(before)).value, (await head.analyze(after)).value),
    );
  }
  return byManual;
}

function matchHeadings(
  before: ManualAnalysis | undefined,
  after: ManualAnalysis | undefined,
): Map<string, Anchor> {
  const titlesOf = (analysis: ManualAnalysis | undefined): Map<string, string | undefined> =>
    new Map(analysis?.anchors.map(({ id, title }) => [id, title]));
  const [oldTitles, newTitles] = [titlesOf(before), titlesOf(after)];
  const headings = new Map<string, Anchor>();
  for (const { before: old, after: now } of pairSections(before, after).toReversed()) {
    if (!old?.id || !now?.id) continue;
    const anchor = { id: now.id, title: newTitles.get(now.id) ?? now.title };
    for (const name of [old.id, old.title, oldTitles.get(old.id) ?? old.title]) headings.set(name, anchor);
  }
  return headings;
}

/** A title that can be written as a target without being taken for markup. */
const PLAIN_TITLE = /^[\p{L}\p{N}][^,#<>[\]{}*_`+]*$/u;

function withRenamedHeading(finding: Finding, { id, title = '' }: Anchor): Finding {
  const wasByTitle = finding.data?.target === undefined && looksLikeTitle(finding.data?.id ?? '');
  const suggestion = wasByTitle && looksLikeTitle(title) && PLAIN_TITLE.test(title) ? title : id;
  return {
    ...finding,
    advice: `This change renames that heading to "${title}": refer to "${suggestion}".`,
    data: { ...finding.data, suggestion },
    fix: retarget(finding, suggestion),
  };
}

function retarget({ line = 1, data }: Finding, name: string): Fix | undefined {
  if (!data?.written) return undefined;
  const { text, column } = data.written;
  return { kind: 'replace', line, column, from: text, to: text.slice(0, text.indexOf('#') + 1) + name };
}
