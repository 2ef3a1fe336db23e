import { type Finding, type FindingWithMessage, sortFindings, withMessage } from '../core/finding.js';
import { validateHighlighting } from '../project/highlighting.js';
import type { Project } from '../project/project.js';
import { applyLevels, isOn } from '../rules/support/levels.js';
import type { ChangeContext } from '../rules/support/rule.js';
import { runRulesInTurn } from '../rules/support/run.js';
import { removeSuppressed } from '../rules/support/suppression.js';
import { addAdvice } from './advice.js';
import { findAffected } from './affected.js';
import { findHiddenErrors, keepBaseDocuments } from './base-guards.js';
import { findIntroduced } from './baseline.js';
import { type Change, changesIn } from './changes.js';
import { type Comparison, compare } from './comparison.js';
import { collectFindings } from './run-rules.js';

interface CheckOptions {
  /** The project that the change starts from, under the same configuration. */
  readonly base?: Project;
  /** Looks only at what the change can affect. `findings` is the same; the rest of the result is not worked out. */
  readonly changedOnly?: boolean;
}

/** How much of the documentation a check read. */
export interface Coverage {
  readonly read: number;
  /** The AsciiDoc files that no check read, in order. */
  readonly unread: readonly string[];
}

export interface CheckResult {
  /** With a base, only those that the change introduces. */
  readonly findings: readonly FindingWithMessage[];
  /** How many more findings the base had too. */
  readonly existing: number;
  readonly changes: readonly Change[];
  readonly coverage?: Coverage;
}

export async function check(
  own: Project,
  { base, changedOnly = false }: CheckOptions = {},
): Promise<CheckResult> {
  await validateHighlighting(own);
  if (base) await own.inheritDiscovery(base);
  const project = base ? await keepBaseDocuments(own, base) : own;
  const { findings, existing, change } = await runPipeline(project, base, changedOnly);
  const findErrors = async (head: Project, before: Project): Promise<Finding[]> =>
    (await runPipeline(head, before, changedOnly)).findings.filter(({ severity }) => severity === 'error');
  const hidden = change ? await findHiddenErrors(change, findings, findErrors) : [];
  const result = { findings: sortFindings([...findings, ...hidden]).map(withMessage) };
  if (changedOnly) return { ...result, existing: 0, changes: [] };
  return {
    ...result,
    existing,
    changes: change ? await changesIn(change) : [],
    coverage: await measureCoverage(project),
  };
}

/** Which sections of which manuals read differently than in the base. */
export function readerChanges(project: Project, base: Project): Promise<Change[]> {
  return changesIn(compare(project, base));
}

/** The one pipeline: rules, suppression, levels, the comparison with the base, and advice. */
async function runPipeline(
  project: Project,
  base: Project | undefined,
  changedOnly: boolean,
): Promise<{ findings: Finding[]; existing: number; change: Comparison | undefined }> {
  const part = base && changedOnly ? await findAffected(project, base) : undefined;
  const change = base && compare(project, base, part);
  const affected = part && { paths: part.paths, manuals: part.after };

  const all = applyLevels(
    project.config,
    await collectFindings(project, part && base && { paths: part.files, manuals: part.after, other: base }),
  );
  let introduced = all;
  if (change && all.length > 0) {
    const old = await collectFindings(
      change.base,
      part && { paths: part.files, manuals: part.before, other: project },
    );
    introduced = await findIntroduced(change, all, applyLevels(project.config, old));
    introduced = introduced.map((finding) => withCertainty(finding, change));
  }
  const ofChange = await runChangeRules({ project, change, affected });
  return {
    findings: await addAdvice([...introduced, ...ofChange.findings], { project, change }),
    existing: all.length - introduced.length + ofChange.existing,
    change,
  };
}

/** A file that the change left alone was sound before, so Galley is sure of a new fault in it, published or not. */
function withCertainty(finding: Finding, { changed, head }: Comparison): Finding {
  const isSure =
    finding.data?.isCapped && !changed.has(finding.path ?? '') && !changed.has(finding.data.manual ?? '');
  return isSure && !head.config.rules[finding.rule] ? { ...finding, severity: 'error' } : finding;
}

/** The rules that compare the two sides by themselves. */
async function runChangeRules(context: ChangeContext): Promise<{ findings: Finding[]; existing: number }> {
  const { project } = context;
  let existing = 0;
  const findings = await runRulesInTurn(async (rule) => {
    const result = isOn(project.config, rule.id) ? await rule.checkChange?.(context) : undefined;
    existing += result?.existing ?? 0;
    return result?.findings;
  });
  return { findings: applyLevels(project.config, await removeSuppressed(project, findings)), existing };
}

async function measureCoverage(project: Project): Promise<Coverage> {
  const read = new Set<string>();
  for (const manual of await project.documents())
    for (const path of (await project.analyze(manual)).texts) read.add(path);
  const { asciiDocFiles } = await project.discover();
  const unread = asciiDocFiles.filter((path) => !read.has(path)).sort();
  return { read: asciiDocFiles.length - unread.length, unread };
}
