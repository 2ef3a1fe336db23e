import { appendFileSync } from 'node:fs';
import type { Report } from '../report/report.js';
import { print, printLines } from '../report/terminal/output.js';
import { renderText } from '../report/text.js';
import { escapeData, renderWorkflowCommands } from '../report/workflow.js';

// The runner obeys commands that it finds in the log, so a repository's text gets there only through this file.

/** A message that also shows on the page of the run. */
export function annotate(level: 'error' | 'warning', message: string): void {
  print(`::${level} title=Galley::${escapeData(message)}\n`);
}

export function logLine(line: string): void {
  printLines([line]);
}

/** GitHub shows only the first ten annotations of each level, so the log lists all findings too. */
export function showFindings(report: Report): void {
  print(renderText(report, { colour: false }));
  print(renderWorkflowCommands(report));
}

export function writeSummary(markdown: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (path) appendFileSync(path, `${markdown}\n`);
}
