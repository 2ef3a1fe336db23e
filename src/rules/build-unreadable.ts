import type { FindingDraft } from '../core/finding.js';
import { defineRule } from './support/rule.js';

/** Build files are read while the manuals are being found, and that step reports this rule's findings. */
export const buildUnreadable = defineRule({
  id: 'build-unreadable',
  level: 'notice',
  summary: 'A build file or an antora.yml cannot be parsed.',
});

export function describeUnreadableBuild(path: string, line: number, reason: string): FindingDraft {
  return {
    place: { path, line },
    problem: `Galley cannot read this file, since ${reason}. The check goes on without its settings.`,
    advice:
      'Correct the file, or set the attributes that it supplies under "attributes" in the configuration.',
    subject: 'syntax',
  };
}
