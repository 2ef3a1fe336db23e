import type { ManualAnalysis } from '../asciidoc/analyze.js';
import { findStale } from '../build/stale.js';
import type { Finding } from '../core/finding.js';
import type { Project } from '../project/project.js';
import type { ManualResult } from '../project/run-task.js';
import { isOn } from '../rules/support/levels.js';
import type { AffectedPart, ProjectContext } from '../rules/support/rule.js';
import { refineFindings, runRulesInTurn } from '../rules/support/run.js';
import { removeSuppressed } from '../rules/support/suppression.js';
import { checkFiles } from './check-files.js';
import { findUsages } from './usage.js';

export interface Scope extends AffectedPart {
  /** The other side of the change. */
  readonly other: Project;
}

/** Every finding of one project, by the rules that need no base, at its default level. */
export async function collectFindings(project: Project, scope?: Scope): Promise<Finding[]> {
  // Where two manuals share a faulty file, the last one's finding is kept, so the surely published ones come last.
  const manuals = (scope?.manuals ?? (await project.documents())).toSorted(
    (a, b) => Number(!a.status) - Number(!b.status),
  );
  const results: ManualResult<ManualAnalysis>[] = [];
  const findings = [(await project.discover()).findings];
  project.expect(manuals.map((manual) => ({ manual })));
  for (const manual of manuals) {
    const result = await project.analyze(manual);
    results.push(result);
    findings.push(await refineFindings(result.findings, { project, manual }));
  }

  const usages = findUsages(project, results);
  const isDerived = await project.derivedPaths();
  const candidates = scope?.paths ?? project.snapshot.entries.keys();
  const due = [...candidates].filter((path) => project.snapshot.entries.has(path) && !isDerived(path));
  const orphans = due.some(project.isCopyDestination) ? await project.orphans() : new Set();
  const sources = due.filter((path) => !orphans.has(path));
  findings.push(await checkFiles(project, sources, usages));

  const context: ProjectContext = { project, manuals, findStale: () => findStale(project, scope?.other) };
  findings.push(
    await runRulesInTurn((rule) =>
      isOn(project.config, rule.id) ? rule.checkProject?.(context) : undefined,
    ),
  );
  return removeSuppressed(project, findings.flat());
}
