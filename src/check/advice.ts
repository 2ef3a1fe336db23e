import { getOrCreate, mapInBatches } from '../core/collections.js';
import { type Finding, type FindingWithMessage, lineKeyOf, withMessage } from '../core/finding.js';
import type { Project } from '../project/project.js';
import { ruleNamed } from '../rules/index.js';
import type { AdviceContext } from '../rules/support/rule.js';

type Advisor = (finding: Finding) => Promise<Finding> | Finding;

/** Lets each rule improve the advice of its findings. */
export function addAdvice(findings: readonly Finding[], context: AdviceContext): Promise<Finding[]> {
  return mapInBatches(withoutMootNotices(findings), createAdvisor(context));
}

/** A build advises only on files that it did not find. Other advice would take a reading of every manual. */
export function addBuildAdvice(
  project: Project,
  findings: readonly Finding[],
): Promise<FindingWithMessage[]> {
  const advise = createAdvisor({ project, change: undefined });
  return mapInBatches(findings, async (finding) =>
    withMessage(finding.data?.target ? await advise(finding) : finding),
  );
}

function createAdvisor(context: AdviceContext): (finding: Finding) => Promise<Finding> {
  const advisors = new Map<string, Advisor | undefined>();
  return async (finding) => {
    const advise = getOrCreate(advisors, finding.rule, () =>
      ruleNamed(finding.rule).createAdvisor?.(context),
    );
    return advise ? advise(finding) : finding;
  };
}

/** A notice that Galley cannot tell where a reference leads is moot on a line where the base shows an error. */
function withoutMootNotices(findings: readonly Finding[]): Finding[] {
  const broken = new Set(findings.filter(({ rule }) => rule === 'include-missing').map(lineKeyOf));
  return findings.filter(
    (finding) => finding.rule !== 'reference-unknown' || !broken.has(lineKeyOf(finding)),
  );
}
