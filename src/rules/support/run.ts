import { createFinding, type Finding, type FindingDraft } from '../../core/finding.js';
import { RULES } from '../index.js';
import { forManual } from './for-manual.js';
import type { RefineContext, Rule } from './rule.js';
import { removeSuppressed } from './suppression.js';

type Drafts = readonly FindingDraft[] | undefined;

/** The findings of every rule for one thing, as in `runRules((rule) => rule.checkFile?.(file))`. */
export function runRules(check: (rule: Rule) => Drafts): Finding[] {
  return RULES.flatMap((rule) => check(rule)?.map((draft) => createFinding(rule, draft)) ?? []);
}

/** The same, for checks that may have to wait. They run one after another. */
export async function runRulesInTurn(check: (rule: Rule) => Promise<Drafts> | Drafts): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const rule of RULES) {
    for (const draft of (await check(rule)) ?? []) findings.push(createFinding(rule, draft));
  }
  return findings;
}

/** A manual's findings, once each rule has reconsidered them with the whole project in view. */
export async function refineFindings(
  findings: readonly Finding[],
  context: RefineContext,
): Promise<readonly Finding[]> {
  const { project, manual } = context;
  if (manual.status === 'unpublished') return findings.filter(({ leavesOutContent }) => leavesOutContent);
  let refined = findings;
  for (const rule of RULES)
    if (rule.refine && refined.length > 0) refined = await rule.refine(refined, context);
  // No comment hides missing content from a build, so that none can let an incomplete manual ship.
  const others = await removeSuppressed(
    project,
    refined.filter(({ leavesOutContent }) => !leavesOutContent),
  );
  return [...refined.filter(({ leavesOutContent }) => leavesOutContent), ...others].map((finding) =>
    forManual(manual, finding),
  );
}
