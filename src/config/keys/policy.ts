import { z } from 'zod';
import { RULES, type Rule, SEVERITIES } from '../../core/rules.js';
import { globs } from './values.js';

const level = z.enum([...SEVERITIES, 'off']).optional();

const levels = Object.fromEntries(
  Object.entries(RULES).map(([rule, { summary }]) => [rule, level.describe(summary)]),
) as Record<Rule, typeof level>;

export const policyKeys = {
  rules: z
    .strictObject(levels)
    .default({})
    .describe('The level of each rule, where its default does not suit.'),
  ignore: globs.prefault([]).describe('Globs of the files that get no findings.'),
};
