import type { FindingDraft } from '../../core/finding.js';
import { LIMITS } from '../../core/limits.js';

/** The findings of a rule that looks at one line at a time. Past the limit, one finding stands for them all. */
export function onEachLine(
  lines: readonly string[],
  check: (text: string, line: number) => FindingDraft | undefined,
): FindingDraft[] {
  const drafts: FindingDraft[] = [];
  for (const [index, text] of lines.entries()) {
    const draft = check(text, index + 1);
    if (draft) drafts.push(draft);
    if (drafts.length > LIMITS.findingsInFile) {
      return [
        {
          place: drafts[0]?.place,
          problem: `More than ${LIMITS.findingsInFile} lines of this file have this fault, too many to list.`,
          advice: 'Repair the file as a whole, or put it under "ignore".',
          subject: 'too many',
        },
      ];
    }
  }
  return drafts;
}
