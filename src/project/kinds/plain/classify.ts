import { posix } from 'node:path';
import type { SourceSummary } from '../../../asciidoc/scan-source.js';
import { groupBy } from '../../../core/collections.js';
import { folderOf, foldersAbove, isAsciiDoc, joinPath, seriesOf, stemOf } from '../../../core/paths.js';
import { entriesNamed } from '../../../git/snapshot.js';
import type { Repository } from '../kind.js';
import { type UnpublishedReason, whyUnpublished } from '../unpublished.js';
import type { BuildMatcher } from './build-settings.js';
import { findReachable, type IncludeGraph } from './include-graph.js';

// Decides which AsciiDoc files are documents of their own. docs/reference/documents.md states these rules for users.

export interface Classification {
  /** `isUncertain`: Galley reads the file, but cannot tell that anything publishes it as it stands. */
  readonly documents: readonly { readonly source: string; readonly isUncertain: boolean }[];
  readonly leftOut: readonly (UnpublishedReason & { readonly path: string })[];
}

/** Names that readers open by convention, in any folder and in any translation. */
const WELL_KNOWN_NAME = /^(?:readme|index|master|main|book)(?:[-_.][a-z]{2}(?:[-_][a-z]+)?)?$/i;
const PARTS_FOLDER = /(?:^|\/)_*(?:includes?|partials?|snippets?|fragments?|attributes|locales?)(?:\/|$)/;
const UNUSED_PART = 'a part that no document includes';

export function classifySources(
  repository: Repository,
  paths: readonly string[],
  graph: IncludeGraph,
  builds: BuildMatcher,
): Classification {
  const { sources, snapshot } = repository;
  const reasons = new Map(
    paths.map((path) => [path, builds.declares(path) ? undefined : whyUnpublished(path)]),
  );
  const live = paths.filter((path) => !reasons.get(path));
  const edges = live.flatMap((path) => graph.get(path) ?? []);
  const included = new Set(edges.filter(({ isQuote }) => !isQuote).map(({ path }) => path));
  const quoted = new Set(edges.map(({ path }) => path));
  const hasTitle = (path: string): boolean =>
    [...findReachable(graph, [path], ({ isInHeader }) => isInHeader)].some(
      (part) => sources.get(part)?.title,
    );
  const includedSeries = groupBy(
    live.filter((path) => included.has(path)),
    (path) => `${folderOf(path)}\0${seriesOf(path)}`,
  );
  const foldersWithChapters = new Set(
    live.filter((path) => included.has(path) && hasHeading(sources.get(path))).map(folderOf),
  );
  const resemblesParts = createPartTest(live, sources, included);
  // A project that says where its documentation is has thereby said nothing for the files elsewhere.
  const hasOwnPlace =
    entriesNamed(snapshot.entries, 'antora.yml').some(({ path }) => !whyUnpublished(path)) ||
    live.some(builds.isPluginSource);

  const namesMainFiles = live.some(builds.names);

  const judge = (path: string, summary: SourceSummary): 'document' | 'uncertain' | 'unused' | undefined => {
    if (builds.names(path)) return 'document';
    const isTitled = hasTitle(path);
    if (!isAsciiDoc(path) && !(isTitled && (summary.hasMarkup || hasConfBeside(repository, path))))
      return undefined;
    if (quoted.has(path) && !isTitled) return undefined;
    const hasContent = isTitled || summary.hasSections || summary.includes.length > 0;
    if (WELL_KNOWN_NAME.test(stemOf(path)))
      return hasContent || /^readme/i.test(stemOf(path)) ? 'document' : undefined;
    if (!hasContent) return undefined;

    const isBook = (graph.get(path) ?? []).some(
      (edge) => !edge.isQuote && folderOf(edge.path) === folderOf(path) && !edge.isInHeader,
    );
    // Text with no heading at all, beside a book's chapters, is not a document of its own.
    if (!isTitled && !summary.hasSections && !isBook && foldersWithChapters.has(folderOf(path)))
      return undefined;
    // A chapter that a numbered series leaves out is probably a mistake, and worth reading.
    if (
      isTitled &&
      /\d/.test(path) &&
      includedSeries.get(`${folderOf(path)}\0${seriesOf(path)}`)?.some((other) => other !== path)
    )
      return 'uncertain';
    if (summary.isModule || (!isTitled && PARTS_FOLDER.test(folderOf(path)))) return 'unused';
    if (!isBook && resemblesParts(path)) return builds.declares(path) && isTitled ? 'uncertain' : 'unused';
    if (!isTitled && summary.includes.length === 0) return 'uncertain';
    if (builds.declares(path)) return 'document';
    const isPlainCase = isTitled && isAsciiDoc(path);
    const isAmongParts = !isBook && PARTS_FOLDER.test(folderOf(path));
    return hasOwnPlace || isAmongParts || (!isPlainCase && namesMainFiles) ? 'uncertain' : 'document';
  };

  const documents: { source: string; isUncertain: boolean }[] = [];
  const leftOut: (UnpublishedReason & { path: string })[] = [];
  for (const path of findRoots(live, included, graph, hasTitle)) {
    const summary = sources.get(path);
    const verdict = summary && judge(path, summary);
    if (verdict === 'unused')
      leftOut.push({ path, kind: UNUSED_PART, folder: foldersAbove(path).slice(0, 3).at(-1) ?? '' });
    else if (verdict) documents.push({ source: path, isUncertain: verdict === 'uncertain' });
  }
  const read = findReachable(
    graph,
    documents.map(({ source }) => source),
  );
  for (const [path, reason] of reasons)
    if (reason && sources.get(path)?.title) leftOut.push({ path, ...reason });
  return { documents, leftOut: leftOut.filter(({ path }) => !read.has(path)) };
}

export function hasConfBeside({ snapshot }: Pick<Repository, 'snapshot'>, path: string): boolean {
  return snapshot.entries.has(joinPath(folderOf(path), 'asciidoc.conf'));
}

/** The files that nothing includes. Of titled files that only include one another, the first stands for all. */
export function findRoots(
  paths: readonly string[],
  included: ReadonlySet<string>,
  graph: IncludeGraph,
  hasTitle: (path: string) => boolean,
): string[] {
  const roots = new Set(paths.filter((path) => !included.has(path)));
  const reached = findReachable(graph, roots);
  for (const path of paths) {
    if (reached.has(path) || !hasTitle(path)) continue;
    roots.add(path);
    for (const part of findReachable(graph, [path])) reached.add(part);
  }
  return paths.filter((path) => roots.has(path));
}

/** Whether most of the files beside it that start the same way, with a title or without, are parts of some document. */
function createPartTest(
  paths: readonly string[],
  sources: Repository['sources'],
  included: ReadonlySet<string>,
): (path: string) => boolean {
  const isTitled = (path: string): boolean => sources.get(path)?.title !== undefined;
  const groupOf = (path: string): string => `${isTitled(path)} ${folderOf(path)}/${posix.extname(path)}`;
  const groups = groupBy(paths, groupOf);
  const includedGroups = groupBy(
    paths.filter((path) => included.has(path)),
    groupOf,
  );
  return (path) => {
    const alike = (groups.get(groupOf(path))?.length ?? 0) - 1;
    const parts = (includedGroups.get(groupOf(path))?.length ?? 0) - Number(included.has(path));
    return parts >= (isTitled(path) ? 2 : 1) && parts * 2 > alike;
  };
}

function hasHeading(summary: SourceSummary | undefined): boolean {
  return summary?.title !== undefined || summary?.hasSections === true;
}
