import { type Finding, sortFindings } from '../core/finding.js';
import { isAsciiDoc } from '../core/paths.js';
import { isAffected, isSameSetup } from '../project/affected.js';
import { validateHighlighting } from '../project/highlighting.js';
import type { Project } from '../project/project.js';
import { applyPolicy, isOn } from '../rules/support/levels.js';
import { findIntroduced } from './baseline.js';
import { type Change, changesIn } from './changes.js';
import { type Comparison, compare } from './comparison.js';
import { driftFindings } from './drift.js';
import { withCauses } from './explain-change.js';
import { runRules, type Scope } from './run-rules.js';
import type { Misspellings } from './spelling.js';
import { withGuesses } from './suggest-path.js';

interface CheckOptions {
  /** The project that the change starts from, under the same configuration. */
  readonly base?: Project;
  /** Looks only at what the change can affect. `findings` is the same; `existing` and `changes` are not worked out. */
  readonly changedOnly?: boolean;
}

export interface CheckResult {
  /** With a base, only those that the change introduces. */
  readonly findings: readonly Finding[];
  /** How many more findings the base had too. */
  readonly existing: number;
  readonly changes: readonly Change[];
}

export async function check(
  project: Project,
  { base, changedOnly = false }: CheckOptions = {},
): Promise<CheckResult> {
  await validateHighlighting(project);
  if (!base) {
    const findings = [
      ...withGuesses(project, await runRules(project)),
      ...(await spelling(project)).findings,
    ];
    return { findings: sortFindings(findings), existing: 0, changes: [] };
  }
  const comparison = compare(project, base);
  const scope = changedOnly ? await scopeOf(comparison) : undefined;
  const all = await runRules(project, scope);
  const fresh =
    all.length === 0
      ? []
      : await findIntroduced(comparison, all, await runRules(base, scope && { ...scope, other: project }));
  const drifts =
    scope?.includesManuals === false ? [] : applyPolicy(project.config, await driftFindings(comparison));
  const misspelt = await spelling(project, base, scope);
  return {
    findings: sortFindings([...(await withCauses(comparison, fresh)), ...drifts, ...misspelt.findings]),
    existing: changedOnly ? 0 : all.length - fresh.length + misspelt.existing,
    changes: changedOnly ? [] : await changesIn(comparison),
  };
}

/** Which sections of which manuals read differently than in the base. */
export function readerChanges(project: Project, base: Project): Promise<Change[]> {
  return changesIn(compare(project, base));
}

async function spelling(project: Project, base?: Project, scope?: Scope): Promise<Misspellings> {
  if (!isOn(project.config, 'spelling')) return { findings: [], existing: 0 };
  return (await import('./spelling.js')).checkSpelling(project, base, scope);
}

async function scopeOf({ head, base, changed }: Comparison): Promise<Scope | undefined> {
  if (!isSameSetup(head, base)) return undefined;
  let includesManuals = [...changed].some(isAsciiDoc);
  for (const manual of includesManuals ? [] : await head.manuals())
    includesManuals ||= await isAffected(head, base, manual);
  return { paths: changed, includesManuals, other: base };
}
