import { fenced, inlineCode } from '../core/markdown.js';
import { shellWord, shortened } from '../core/printable.js';
import { archivePart, type Preview, readersPart, sourcesPart } from './comment/changes.js';
import { findingsPart, ICONS, type Links, suppressionsPart } from './comment/findings.js';
import { fitParts, paragraphs, sizeOf } from './comment/fit.js';
import { coverageNote, existingNote, fixableNote, type Report, verdict } from './report.js';

export interface MarkdownOptions extends Links {
  readonly previews?: readonly Preview[];
  /** Whether the check run has an "Apply fixes" button. A fork has none. */
  readonly fixButton?: boolean;
  /** The base, as the command that applies the fixes locally should name it. */
  readonly base?: string;
  readonly maxBytes?: number;
}

/** Well within GitHub's 65,536 characters for a comment and 65,535 bytes for a check run's summary. */
const MAX_BYTES = 60_000;
const MAX_FAILURE_LENGTH = 5000;
/** The blank lines between the blocks. */
const SEPARATOR_BYTES = 18;

const CONFIG_NOTE = [
  '> [!NOTE]',
  '> This change edits `.github/galley.yml`. On a pull request, `rules` and `ignore` still come from the base branch, where that has a configuration.',
].join('\n');

/** The pull request comment. Where it would be too long, it leaves out whole items and says so. */
export function renderMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const title = heading(report);
  const advice = paragraphs(fixAdvice(report, options), report.configChanged && CONFIG_NOTE);
  const end = footer(report, options);
  const [findings, ...effects] = fitParts(
    [
      findingsPart(report.findings, options),
      suppressionsPart(report.suppressions ?? [], options),
      readersPart(report.changes, options.previews ?? []),
      sourcesPart(report.sources),
      archivePart(report.archive),
    ],
    (options.maxBytes ?? MAX_BYTES) - sizeOf(title + advice + end) - SEPARATOR_BYTES,
  );
  return `${paragraphs(title, findings, advice, ...effects, end)}\n`;
}

/** The comment for a check that could not be made. */
export function renderFailure(message: string): string {
  const reason = fenced(shortened(message, MAX_FAILURE_LENGTH));
  return `${paragraphs(`### ${ICONS.error} Galley could not finish`, reason)}\n`;
}

function heading(report: Report): string {
  const gravest = (['error', 'warning'] as const).find((level) =>
    report.findings.some(({ severity }) => severity === level),
  );
  return `### ${gravest ? ICONS[gravest] : '✅'} Galley: ${verdict(report)}`;
}

function fixAdvice(report: Report, { fixButton, base }: MarkdownOptions): string {
  const fixable = fixableNote(report);
  if (!fixable) return '';
  const command = `galley check --fix${base ? ` --base ${shellWord(base)}` : ''}`;
  const lead = `**${fixable} for you.**`;
  return fixButton
    ? `${lead} Press **Apply fixes** on the \`galley\` check, or run ${inlineCode(command)}.`
    : paragraphs(`${lead} Run this on your branch, then commit and push:`, fenced(command, 'sh'));
}

function footer(report: Report, { commit }: MarkdownOptions): string {
  const notes = [
    commit && `Checked at ${commit.slice(0, 7)}.`,
    existingNote(report),
    coverageNote(report),
  ].filter(Boolean);
  return notes.length > 0 ? `<sub>${notes.join(' ')}</sub>` : '';
}
