import type { RenderJob } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';
import type { Place } from '../core/finding.js';
import type { Failure } from './drawing.js';

export interface FailedFigure {
  /** Such as "The mermaid diagram". */
  readonly noun: string;
  readonly place: Place;
  /** The faulty line, by which the finding is recognised after an edit elsewhere. */
  readonly text: string;
  /** What to do about a figure that may be right. */
  readonly workaround: string;
}

export function reportFailure(job: RenderJob, { failure, reason }: Failure, figure: FailedFigure): void {
  const { noun, place, text, workaround } = figure;
  const subject = digest(noun, reason, text.trim());
  const cause = reason.replace(/[\s.]+$/, '');
  const wordings = {
    invalid: {
      rule: 'diagram-invalid',
      problem: `${noun} is invalid: ${cause}.`,
      advice: 'Correct its source.',
    },
    limit: {
      rule: 'limit-exceeded',
      problem: `${noun} was not drawn: ${cause}.`,
      advice: 'Simplify it, or split it.',
      // The machine may have been busy, or asleep.
      isTransient: true,
    },
    unsupported: {
      rule: 'format-unsupported',
      problem: `${noun} is shown as its source: ${cause}.`,
      advice: workaround,
    },
  };
  job.report({ ...wordings[failure], place, subject });
}
