import { type Finding, type FindingWithMessage, sortFindings, withMessage } from '../core/finding.js';
import { isAsciiDoc } from '../core/paths.js';
import { isAffected, isSameSetup } from '../project/affected.js';
import { validateHighlighting } from '../project/highlighting.js';
import type { Project } from '../project/project.js';
import { applyLevels, isOn } from '../rules/support/levels.js';
import type { AffectedPart, ChangeContext } from '../rules/support/rule.js';
import { runRulesInTurn } from '../rules/support/run.js';
import { addAdvice } from './advice.js';
import { findIntroduced } from './baseline.js';
import { type Change, changesIn } from './changes.js';
import { type Comparison, compare } from './comparison.js';
import { collectFindings } from './run-rules.js';

interface CheckOptions {
  /** The project that the change starts from, under the same configuration. */
  readonly base?: Project;
  /** Looks only at what the change can affect. `findings` is the same; `existing` and `changes` are not worked out. */
  readonly changedOnly?: boolean;
}

export interface CheckResult {
  /** With a base, only those that the change introduces. */
  readonly findings: readonly FindingWithMessage[];
  /** How many more findings the base had too. */
  readonly existing: number;
  readonly changes: readonly Change[];
}

/** The one pipeline: rules, levels, the comparison with the base, advice, and last the messages. */
export async function check(
  project: Project,
  { base, changedOnly = false }: CheckOptions = {},
): Promise<CheckResult> {
  await validateHighlighting(project);
  const change = base && compare(project, base);
  const affected = change && changedOnly ? await findAffectedPart(change) : undefined;
  const findingsOf = async (side: Project, other?: Project): Promise<Finding[]> =>
    applyLevels(side.config, await collectFindings(side, affected && other && { ...affected, other }));

  const all = await findingsOf(project, base);
  const introduced =
    change && all.length > 0
      ? await findIntroduced(change, all, await findingsOf(change.base, project))
      : all;
  const ofChange = await runChangeRules({ project, change, affected });
  const advised = await addAdvice([...introduced, ...ofChange.findings], { project, change });
  return {
    findings: sortFindings(advised).map(withMessage),
    existing: changedOnly ? 0 : all.length - introduced.length + ofChange.existing,
    changes: change && !changedOnly ? await changesIn(change) : [],
  };
}

/** Which sections of which manuals read differently than in the base. */
export function readerChanges(project: Project, base: Project): Promise<Change[]> {
  return changesIn(compare(project, base));
}

/** The rules that compare the two sides by themselves. */
async function runChangeRules(context: ChangeContext): Promise<{ findings: Finding[]; existing: number }> {
  const { config } = context.project;
  let existing = 0;
  const findings = await runRulesInTurn(async (rule) => {
    const result = isOn(config, rule.id) ? await rule.checkChange?.(context) : undefined;
    existing += result?.existing ?? 0;
    return result?.findings;
  });
  return { findings: applyLevels(config, findings), existing };
}

/** Undefined where the change can affect anything. */
async function findAffectedPart({ head, base, changed }: Comparison): Promise<AffectedPart | undefined> {
  if (!isSameSetup(head, base)) return undefined;
  let includesManuals = [...changed].some(isAsciiDoc);
  for (const manual of includesManuals ? [] : await head.manuals())
    includesManuals ||= await isAffected(head, base, manual);
  return { paths: changed, includesManuals };
}
