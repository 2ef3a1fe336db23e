import { z } from 'zod';
import { messageOf } from '../core/errors.js';
import { toRegExp } from '../core/patterns.js';
import { THEME_NAMES, TOKEN_KINDS } from './highlight-names.js';
import { byRole } from './keys/highlight.js';
import { globs } from './keys/values.js';
import { parseYaml } from './parse.js';

// The data files that `highlight.grammars` and `highlight.themes` name.

const pattern = z
  .string()
  .min(1)
  .superRefine((source, context) => {
    try {
      toRegExp(source, '');
    } catch (error) {
      context.addIssue(`is no regular expression: ${messageOf(error).split(': ').at(-1)?.toLowerCase()}.`);
    }
  });

/** YAML reads the keywords true, false and null as values, so those are taken back as words. */
const word = z.union([z.string().min(1), z.boolean(), z.null()]).transform(String);

const rule = z
  .strictObject({
    token: z.enum(TOKEN_KINDS).optional(),
    match: pattern.optional(),
    words: z.union([z.string().trim().min(1), z.array(word).min(1)]).optional(),
    get inside(): z.ZodOptional<z.ZodArray<z.ZodType<GrammarRule>>> {
      return z.array(rule).optional();
    },
  })
  .refine(({ match, words }) => (match === undefined) !== (words === undefined), {
    error: 'needs either "match" or "words".',
  });

export interface GrammarRule {
  readonly token?: (typeof TOKEN_KINDS)[number];
  readonly match?: string;
  readonly words?: string | readonly string[];
  readonly inside?: readonly GrammarRule[];
}

const grammarFile = z.strictObject({
  files: globs.optional(),
  unless: pattern.optional(),
  ignoreCase: z.boolean().optional(),
  themes: byRole(z.enum(THEME_NAMES)).optional(),
  rules: z.array(rule).min(1),
});

export type GrammarFile = z.output<typeof grammarFile>;

const COLOR_ADVICE = 'must be a colour such as "#1a7f37", in quotes: YAML takes a bare # for a comment.';

const color = z
  .string({ error: COLOR_ADVICE })
  .regex(/^#([0-9a-f]{3}){1,2}$/i, { error: COLOR_ADVICE })
  .transform((hex) => (hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex));

const style = z.strictObject({ color, background: color, bold: z.boolean(), italic: z.boolean() }).partial();

const themeFile = z
  .strictObject({
    extends: z.enum(THEME_NAMES),
    background: color,
    color,
    border: color,
    monospace: z.boolean(),
    lineNumber: color,
    highlightedLine: color,
    link: color,
    mark: style,
    callout: style,
    emphasis: style,
    roles: byRole(style),
    tokens: z.strictObject(Object.fromEntries(TOKEN_KINDS.map((kind) => [kind, style.optional()]))),
  })
  .partial();

export type ThemeFile = z.output<typeof themeFile>;

export function parseGrammar(text: string, path: string): GrammarFile {
  return parseYaml(text, path, grammarFile).data;
}

export function parseTheme(text: string, path: string): ThemeFile {
  return parseYaml(text, path, themeFile).data;
}
