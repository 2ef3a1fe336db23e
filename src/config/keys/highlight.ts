import { z } from 'zod';
import { didYouMean } from '../../core/nearest.js';
import { listOf } from '../../core/words.js';
import { isThemeName, THEME_NAMES } from '../highlight-names.js';
import { repositoryPath } from './values.js';

const DATA_FILE = /\.(ya?ml|json)$/i;

/** A mapping whose keys are roles. They end up in style sheets, so they are held to what a selector can say. */
export function byRole<T extends z.ZodType>(value: T): z.ZodRecord<z.ZodString, T> {
  return z.record(z.string(), value).superRefine((mapping, context) => {
    for (const role of Object.keys(mapping).filter((key) => !/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(key))) {
      const message = 'is no role. A role starts with a letter, and holds letters, digits, - and _.';
      context.addIssue({ code: 'custom', path: [role], message });
    }
  });
}

const grammarFile = repositoryPath.superRefine((path, context) => {
  if (!DATA_FILE.test(path))
    context.addIssue(`is "${path}", but a grammar is data: give the path of a .yml or .json file.`);
});

const theme = repositoryPath.superRefine((name, context) => {
  if (isThemeName(name) || DATA_FILE.test(name)) return;
  const choices = listOf([...THEME_NAMES, 'the path of a .yml or .json file'], 'or');
  context.addIssue(`is "${name}", but must be ${choices}.${didYouMean(name, THEME_NAMES)}`);
});

const highlight = z.strictObject({
  grammars: z
    .record(z.string(), grammarFile)
    .default({})
    .describe('Language: the data file that adds or replaces its grammar.'),
  aliases: z
    .record(z.string(), z.string().min(1))
    .default({})
    .describe('A name that source blocks use: the language that it stands for.'),
  themes: byRole(theme)
    .default({})
    .describe('Role: a shipped theme or a theme file. The key `default` serves all other source blocks.'),
});

export const highlightKeys = {
  highlight: highlight.prefault({}).describe('How source blocks are highlighted.'),
};
