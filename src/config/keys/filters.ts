import { z } from 'zod';

const style = z
  .string()
  .regex(/^\w[\w-]*$/, 'is not the name of a block style. Use letters, digits, "-" and "_".');

const command = z
  .array(z.string())
  .min(1)
  .superRefine((words, context) => {
    if (words[0] === '') context.addIssue('starts with an empty name. Put the program first.');
    if (words.some((word) => word.includes('\0')))
      context.addIssue('holds a NUL, which no program can be given.');
  })
  .describe('The program and its arguments, as a list. No shell reads them.');

export const filterKeys = {
  filters: z
    .record(style, command)
    .default({})
    .describe(
      'For each block style, a command that reads the block on stdin and prints SVG. Commands run only with --run.',
    ),
};
