import { z } from 'zod';
import { SEVERITIES } from '../../core/finding.js';
import { globs } from './values.js';

const level = z.enum([...SEVERITIES, 'off']).optional();

export function policyKeys(rules: readonly { readonly id: string; readonly summary: string }[]) {
  const levels = Object.fromEntries(rules.map(({ id, summary }) => [id, level.describe(summary)]));
  return {
    rules: z
      .strictObject(levels)
      .default({})
      .describe('The level of each rule, where its default does not suit.'),
    editorconfig: z
      .enum(['all', 'documentation'])
      .default('all')
      .describe(
        'Which files must follow .editorconfig: all of them, or only AsciiDoc files and what manuals read or copies take.',
      ),
    ignore: globs.prefault([]).describe('Globs of the files that get no findings.'),
  };
}
