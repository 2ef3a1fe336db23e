import type { Manual } from '../asciidoc/job.js';
import { once } from '../core/collections.js';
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

export function compare(head: Project, base: Project): Comparison {
  const renames = once(() => findRenames(base.snapshot, head.snapshot));
  const comparison: Comparison = {
    head,
    base,
    changed: changedPaths(base.snapshot, head.snapshot),
    renames,
    oldPaths: once(async () => new Map([...(await renames())].map(([from, to]) => [to, from]))),
    manualPairs: once(() => pairManuals(comparison)),
  };
  return comparison;
}

async function pairManuals({ head, base, oldPaths }: Comparison): Promise<Pair<Manual>[]> {
  const unpaired: Manual[] = [];
  for (const manual of await base.manuals()) {
    if ((await base.files.find(manual.source)).kind === 'file') unpaired.push(manual);
  }
  const take = (source: string): Manual | undefined => {
    const index = unpaired.findIndex((manual) => manual.source === source);
    return index < 0 ? undefined : unpaired.splice(index, 1)[0];
  };

  const pairs: Pair<Manual>[] = [];
  for (const after of await head.manuals()) {
    const same = take(after.source);
    if (same) {
      if (await isAffected(head, base, after)) pairs.push({ before: same, after });
      continue;
    }
    const oldPath = (await oldPaths()).get(after.source);
    const before = oldPath === undefined ? undefined : (take(oldPath) ?? { ...after, source: oldPath });
    pairs.push({ before, after });
  }
  return [...pairs, ...unpaired.map((before) => ({ before }))];
}
