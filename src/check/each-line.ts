import { createFinding, type Finding } from '../core/finding.js';
import { LIMITS } from '../core/limits.js';

/** The findings of a rule that looks at one line at a time. Past the limit, one finding stands for them all. */
export function onEachLine(
  lines: readonly string[],
  check: (text: string, line: number) => Finding | undefined,
): Finding[] {
  const findings: Finding[] = [];
  for (const [index, text] of lines.entries()) {
    const finding = check(text, index + 1);
    if (finding && findings.push(finding) > LIMITS.findingsInFile) {
      const message = `More than ${LIMITS.findingsInFile} lines of this file have this fault, too many to list. Repair the file as a whole, or put it under "ignore".`;
      return [createFinding(finding.rule, findings[0] ?? finding, message, { subject: 'too many' })];
    }
  }
  return findings;
}
