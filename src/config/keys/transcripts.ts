import { z } from 'zod';
import { messageOf } from '../../core/errors.js';
import { LIMITS, MIB } from '../../core/limits.js';
import { globs, outputPath, repositoryPath } from './values.js';

const extension = z.string().regex(/^\.[^/\\\0]+$/, 'must be an extension with its dot, such as ".out".');

const pattern = z
  .string()
  .min(1)
  .superRefine((source, context) => {
    try {
      new RegExp(source);
    } catch (error) {
      context.addIssue(`is not a regular expression. ${messageOf(error)}.`);
    }
  });

function oneOrMore(item: z.ZodType<string, string>): z.ZodType<string[], string | string[]> {
  return z.union([z.array(item), item]).transform((value) => [value].flat());
}

const entry = z
  .strictObject({
    inputs: globs.describe('Globs of the inputs. Each is fed to the program on stdin, in its own folder.'),
    exclude: globs.prefault([]).describe('Globs of the inputs to leave out.'),
    run: z
      .array(z.string())
      .min(1)
      .optional()
      .describe('The program and its arguments, as a list. No shell reads them.'),
    runner: z.enum(['alan']).optional().describe('A built-in runner, in place of "run".'),
    library: oneOrMore(repositoryPath)
      .prefault([])
      .describe("Folders in which a runner's compiler looks for imports."),
    output: extension.optional().describe("The recording's extension. Default: .out, or the runner's own."),
    asciidoc: z
      .union([extension, z.literal(false)])
      .optional()
      .describe("The extension of the recording's AsciiDoc form. Default: none, or the runner's own."),
    to: outputPath.optional().describe('The folder of the AsciiDoc forms. Default: beside each input.'),
    commit: z.boolean().default(false).describe('Whether git keeps the AsciiDoc forms.'),
    prompt: z.string().trim().min(1).default('>').describe('What starts a line that shows a command.'),
    comment: z.string().trim().min(1).default(';').describe('What starts a comment after the prompt.'),
    typeset: z
      .boolean()
      .default(false)
      .describe('Whether the AsciiDoc forms get the apostrophes, dashes and ellipses of prose.'),
    mask: oneOrMore(pattern)
      .prefault([])
      .describe('Regular expressions for lines that vary. Two lines that match the same one are equal.'),
    timeout: z.number().positive().max(86_400).default(30).describe('The seconds that one run may take.'),
    maxOutput: z
      .int()
      .positive()
      .max(LIMITS.fileSize)
      .default(4 * MIB)
      .describe('The bytes that one run may print.'),
  })
  .superRefine(({ run, runner, library }, context) => {
    const refuse = (path: string[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    if (!run && !runner) refuse([], 'has no program. Add "run: [PROGRAM, ARGUMENT]", or a "runner".');
    if (run && runner) refuse(['runner'], 'is set beside "run". Keep one of the two.');
    if (run?.[0] === '') refuse(['run'], 'starts with an empty name. Put the program first.');
    if (run?.some((word) => word.includes('\0')))
      refuse(['run'], 'holds a NUL, which no program can be given.');
    if (run && library.length > 0) refuse(['library'], 'is for a "runner". Put the folder in "run" itself.');
  });

/** The name of the dictionary that ships with Galley. */
const ENGLISH = 'en';

const dictionary = repositoryPath.refine(
  (path) => path === ENGLISH || path.endsWith('.dic'),
  `must be "${ENGLISH}", or the path of a Hunspell .dic file in the repository, with its .aff beside it.`,
);

const spelling = z.strictObject({
  dictionary: oneOrMore(dictionary)
    .refine((names) => names.length > 0, 'is empty.')
    .prefault([ENGLISH])
    .describe('"en" (American English), Hunspell .dic files of the repository, or a list of both.'),
  words: repositoryPath
    .optional()
    .describe('A file of accepted words, one a line. Default: .github/galley-words.txt, if it is there.'),
  exclude: globs.prefault([]).describe('Globs of the files whose spelling is not checked.'),
});

export const transcriptKeys = {
  transcripts: z.array(entry).default([]).describe('Recorded runs of example programs.'),
  spelling: spelling.prefault({}).describe('What the spelling rule takes for a word. "rules" turns it on.'),
};

export type TranscriptEntry = z.output<typeof entry>;
