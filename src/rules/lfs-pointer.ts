import type { FindingDraft } from '../core/finding.js';
import { defineRule } from './support/rule.js';

/** It is a notice in a check, since the content may well exist, and only this clone lacks it. A build fails. */
export const lfsPointer = defineRule({
  id: 'lfs-pointer',
  level: 'notice',
  summary: 'A file is needed, and only its Git LFS pointer is here.',
});

/** `neededBy` is a manual's main file, or a copy. `reason` says why a download failed. */
export function describeLfsPointer(path: string, neededBy: string, reason?: string): FindingDraft {
  return {
    place: { path },
    problem: `${neededBy} needs this file, and only its Git LFS pointer is here.`,
    advice: reason ?? 'Run "git lfs pull", or check out with "lfs: true" in a workflow.',
    subject: neededBy,
    leavesOutContent: true,
  };
}
