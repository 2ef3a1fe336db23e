import { ExpansionError } from '../asciidoc/budget.js';
import { wholeLine } from '../asciidoc/source-line.js';
import type { FindingDraft } from '../core/finding.js';
import { defineRule } from './support/rule.js';

export const limitExceeded = defineRule({
  id: 'limit-exceeded',
  level: 'error',
  summary: "The input is past one of Galley's limits.",

  checkInclude({ directive, target, result }) {
    if (result.kind === 'over-limit')
      return [
        {
          ...result.wording,
          isTransient: result.isTransient,
          place: wholeLine(directive),
          leavesOutContent: true,
        },
      ];
    if (result.kind !== 'too-large') return [];
    const problem = `${target} is too large to include: ${result.reason}.`;
    return [{ place: wholeLine(directive), problem, subject: target, leavesOutContent: true }];
  },
});

// Most limits are met as a `LimitError`. Whoever catches one words it with these.

export function describeOversizedManual(source: string, error: Error): FindingDraft {
  if (error instanceof ExpansionError)
    return { ...error.wording, place: error.place, leavesOutContent: true };
  const problem = `This manual, or a file in it, is too large: ${error.message}.`;
  return { place: { path: source }, problem, leavesOutContent: true };
}

export function describeOversizedFile(path: string, error: Error): FindingDraft {
  return {
    place: { path },
    problem: `This file is too large: ${error.message}.`,
    advice: 'Exclude it.',
    subject: 'size',
  };
}

export function describeOversizedCopy(origin: string, error: Error): FindingDraft {
  return {
    place: { path: origin },
    problem: `This file is too large to copy: ${error.message}.`,
    advice: 'Exclude it.',
  };
}
