import type { Manual } from '../../../asciidoc/job.js';
import { groupBy } from '../../../core/collections.js';
import { createFinding } from '../../../core/finding.js';
import { describeUnreadDocuments, documentUnread } from '../../../rules/document-unread.js';
import type { Discovery, Repository } from '../kind.js';
import { createBuildMatcher } from './build-settings.js';
import { classifySources } from './classify.js';
import { describeManuals, type ManualEntry } from './describe.js';
import { buildIncludeGraph } from './include-graph.js';

/** The manuals that the configuration lists, or else the files that are documents of their own. */
export async function findPlainDocuments(
  repository: Repository,
  paths: readonly string[],
): Promise<Discovery & { claimed: readonly string[] }> {
  const graph = await buildIncludeGraph(repository);
  const builds = createBuildMatcher(repository.builds.invocations);
  const listed = repository.config.manuals;
  const { documents = [], leftOut = [] } = listed ? {} : classifySources(repository, paths, graph, builds);
  const entries =
    listed ??
    documents.map(
      ({ source, isUncertain }): ManualEntry => (isUncertain ? { source, status: 'uncertain' } : { source }),
    );
  const { manuals, supplied } = describeManuals(repository, entries, graph, builds);
  const findings = [...groupBy(leftOut, ({ kind, folder }) => `${kind} ${folder}`).values()].map((group) => {
    const { folder = '', kind = '' } = group[0] ?? {};
    return createFinding(
      documentUnread,
      describeUnreadDocuments(
        group.map(({ path }) => path),
        folder,
        kind,
      ),
    );
  });
  return { documents: manuals, findings, supplied, redirects: new Map(), claimed: paths };
}

/** Manuals for files that are not among the project's documents. */
export async function describeOtherFiles(
  repository: Repository,
  entries: readonly ManualEntry[],
): Promise<Manual[]> {
  const builds = createBuildMatcher(repository.builds.invocations);
  return describeManuals(repository, entries, await buildIncludeGraph(repository), builds).manuals;
}
