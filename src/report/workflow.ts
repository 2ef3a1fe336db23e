import { printable } from '../core/printable.js';
import type { Report } from './report.js';

/** One workflow command a finding, which GitHub Actions shows as an annotation. */
export function renderWorkflowCommands({ findings }: Report): string {
  return findings
    .map(({ severity, path, line, column, rule, message }) => {
      const place = path === undefined ? '' : `file=${escapeProperty(path)},line=${line},col=${column},`;
      return `::${severity} ${place}title=${rule}::${escapeData(message)}\n`;
    })
    .join('');
}

export function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return printable(text.replace(/[%\r\n:,]/g, encodeURIComponent));
}
