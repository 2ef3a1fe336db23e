import { createFinding, withMessage } from '../../src/core/finding.js';
import { ruleNamed } from '../../src/rules/index.js';

/** A finding as a report gets it, for tests of the code that prints findings. */
export const sampleFinding = (rule: string, place: object, problem: string, extra: object = {}) =>
  withMessage(createFinding(ruleNamed(rule), { place, problem, ...extra }));
