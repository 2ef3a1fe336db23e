import { z } from 'zod';
import { pathBelow } from '../../core/paths.js';
import { attributes, encodingName, type FormatSchema, globs, outputPath, repositoryPath } from './values.js';

const commit = z
  .boolean()
  .default(false)
  .describe('Whether git keeps the output: the hook stages it, and the App refreshes it.');

const copies = z
  .array(
    z
      .strictObject({
        from: repositoryPath.describe('The folder of the sources.'),
        to: outputPath.describe('The folder of the copies.'),
        files: globs.prefault(['**']).describe('Globs of the files to copy, relative to "from".'),
        exclude: globs.prefault([]).describe('Globs of the files to leave out, relative to "from".'),
        commit,
      })
      .superRefine(({ from, to }, context) => {
        if (pathBelow(from, to) === undefined && pathBelow(to, from) === undefined) return;
        const message = `is "${to || '.'}", which overlaps its "from", "${from || '.'}". Choose a separate folder.`;
        context.addIssue({ code: 'custom', path: ['to'], message });
      }),
  )
  .default([]);

const manual = (format: FormatSchema) =>
  z.strictObject({
    source: repositoryPath.describe("The manual's main file."),
    to: outputPath.optional().describe('The folder of the output. Default: beside the source.'),
    formats: z.array(format).min(1).optional().describe('The formats to build. Default: html.'),
    attributes: attributes.default({}).describe('AsciiDoc attributes, as -a gives them.'),
    dialect: z
      .enum(['asciidoctor', 'asciidoc-py'])
      .optional()
      .describe(
        "The syntax of its files. Default: asciidoc-py where the project looks like one of AsciiDoc.py's.",
      ),
    commit,
  });

export const sourceKeys = (format: FormatSchema) => ({
  encodings: z
    .record(z.string().min(1), encodingName)
    .default({})
    .describe('For each glob, the encoding of its files. It outranks .editorconfig; the last match wins.'),
  mirrors: copies.describe('UTF-8 copies with no BOM. Markers and line ends are kept.'),
  stripped: copies.describe('Copies without their marker lines. Every other byte is kept.'),
  manuals: z
    .array(manual(format))
    .optional()
    .describe('The manuals to check and build. By default, Galley finds them.'),
  attributes: attributes
    .default({})
    .describe("AsciiDoc attributes for every manual. A manual's own attributes outrank them."),
});
