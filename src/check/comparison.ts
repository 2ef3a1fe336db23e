import type { Manual } from '../asciidoc/job.js';
import { groupBy, once } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { findRenames } from '../git/renames.js';
import { changedPaths } from '../git/snapshot.js';
import { isAffected } from '../project/affected.js';
import type { Project } from '../project/project.js';
import type { ChangeView, Pair } from '../rules/support/rule.js';

/** A change: a project, and the one that it started from. */
export interface Comparison extends ChangeView {
  readonly head: Project;
  readonly base: Project;
}

/** The documents on each side that a change can have affected. */
export interface AffectedDocuments {
  readonly before: readonly Manual[];
  readonly after: readonly Manual[];
}

export function compare(head: Project, base: Project, affected?: AffectedDocuments): Comparison {
  const renames = once(() => findRenames(base.snapshot, head.snapshot));
  const comparison: Comparison = {
    head,
    base,
    changed: changedPaths(base.snapshot, head.snapshot),
    renames,
    oldPaths: once(async () => new Map([...(await renames())].map(([from, to]) => [to, from]))),
    manualPairs: once(() => pairManuals(comparison, affected)),
  };
  return comparison;
}

async function pairManuals(
  { head, base, oldPaths }: Comparison,
  affected?: AffectedDocuments,
): Promise<Pair<Manual>[]> {
  const unpaired = groupBy(await (affected?.before ?? base.documents()), ({ source }) => source);
  const take = async (source: string): Promise<Manual | undefined> =>
    (await base.files.find(source)).kind === 'file' ? unpaired.get(source)?.shift() : undefined;

  const pairs: Pair<Manual>[] = [];
  for (const after of await (affected?.after ?? head.documents())) {
    const same = await take(after.source);
    if (same) {
      // A change to `pom.xml` or `antora.yml` changes a manual without being read by it.
      if (digest(same) !== digest(after) || (await isAffected(head, base, after)))
        pairs.push({ before: same, after });
      continue;
    }
    const oldPath = (await oldPaths()).get(after.source);
    const before =
      oldPath === undefined ? undefined : ((await take(oldPath)) ?? { ...after, source: oldPath });
    pairs.push({ before, after });
  }
  for (const source of unpaired.keys()) {
    const before = await take(source);
    if (before) pairs.push({ before });
  }
  return pairs;
}
