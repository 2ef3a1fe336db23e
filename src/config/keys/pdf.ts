import { z } from 'zod';
import { MARGINS_ADVICE, PAPER_ADVICE, parseMargins, parsePaper } from '../paper.js';
import { globs } from './values.js';

const paper = z.string().superRefine((written, context) => {
  if (!parsePaper(written)) context.addIssue(`is "${written}", which is no paper size. ${PAPER_ADVICE}`);
});

const margins = z.string().superRefine((written, context) => {
  if (!parseMargins(written)) context.addIssue(`is "${written}". ${MARGINS_ADVICE}`);
});

const fonts = z.strictObject({
  body: globs.default([]).describe('Font files, folders or globs for running text.'),
  headings: globs.default([]).describe('Fonts for titles. Default: those of the body.'),
  code: globs.default([]).describe('Fonts for code.'),
  fallback: globs.default([]).describe('Fonts for the characters that the others lack, such as Chinese.'),
});

const pdf = z.strictObject({
  paper: paper.default('a4').describe('A name such as a4 or letter, or a size such as "6in x 9in".'),
  margins: margins.optional().describe('One to four lengths in the order of CSS, such as "20mm 25mm".'),
  fontSize: z.number().min(6).max(24).default(11).describe('The size of running text, in points.'),
  fonts: fonts.prefault({}).describe("The repository's own fonts: .ttf, .otf or .ttc files."),
});

export const pdfKeys = {
  pdf: pdf.prefault({}).describe('How manuals are set as PDF.'),
};
