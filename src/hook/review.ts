import { findEarlierCopies } from '../build/earlier-copies.js';
import { planRefresh, type Refresh } from '../build/stale.js';
import type { PlannedWrites } from '../build/write-policy.js';
import { check } from '../check/check.js';
import type { Config } from '../config/schema.js';
import { type FindingWithMessage, hasErrors } from '../core/finding.js';
import { openProject, type Project } from '../project/project.js';
import type { Commit } from './commit.js';

export interface Review {
  readonly project: Project;
  /** What the commit introduces. */
  readonly findings: readonly FindingWithMessage[];
  /** The derived files that belong in the commit. There are none where it has errors. */
  readonly refresh: Refresh & PlannedWrites;
}

/** Checks only what a commit affects. `withProgress` lets the caller show progress. */
export async function reviewCommit(
  { staged, parents, cache }: Commit,
  config: Config,
  withProgress: (project: Project) => Project,
): Promise<Review> {
  // Stale files are about to be refreshed, so they are no fault of the commit.
  const lenient: Config = { ...config, rules: { ...config.rules, 'derived-stale': 'off' } };
  const [head, ...merged] = parents;
  const project = withProgress(await openProject(staged, lenient, { cache }));
  const base = await openProject(head, lenient, { cache });
  let { findings } = await check(project, { base, changedOnly: true });

  // A merge is blamed only for findings that none of its parents had.
  for (const parent of merged) {
    if (findings.length === 0) break;
    const other = await check(project, {
      base: await openProject(parent, lenient, { cache }),
      changedOnly: true,
    });
    const places = new Set(other.findings.map(placeOf));
    findings = findings.filter((finding) => places.has(placeOf(finding)));
  }
  const refresh = hasErrors(findings) ? { files: [], removals: [] } : await planRefresh(project, base);
  return {
    project,
    findings,
    refresh: { ...refresh, findDerived: (files) => findEarlierCopies(project, files) },
  };
}

function placeOf({ rule, path, line, column }: FindingWithMessage): string {
  return [rule, line, column, path].join(' ');
}
