import { groupBy } from '../core/collections.js';
import type { Severity } from '../core/finding.js';
import { hasErrors } from '../core/finding.js';
import { printable } from '../core/printable.js';
import { excerptLines } from './excerpt.js';
import {
  existingNote,
  fixableNote,
  type Report,
  type ReportedFinding,
  type SectionChange,
  verdict,
} from './report.js';

interface TextOptions {
  readonly colour?: boolean;
  /** The command that applies the fixes. Left out, none is suggested. */
  readonly fixCommand?: string;
}

const STYLES = { error: '1;31', warning: '1;33', notice: '1;36', clean: '1;32', strong: '1', faint: '2' };
type Paint = (style: keyof typeof STYLES, text: string) => string;

/** The report for a terminal. The verdict comes last, where the eye is when the output ends. */
export function renderText(report: Report, { colour, fixCommand }: TextOptions = {}): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const fixable = fixableNote(report);
  const summary = [
    paint(styleOf(report), `${verdict(report)}.`),
    existingNote(report),
    fixable && fixCommand && `${fixable} with: ${printable(fixCommand)}`,
  ];
  const paragraphs = [
    ...report.findings.map((finding) => describeFinding(finding, paint)),
    describeChanges(report.changes, paint),
    summary.filter(Boolean).join(' '),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function styleOf({ findings }: Report): Severity | 'clean' {
  if (hasErrors(findings)) return 'error';
  return findings.some(({ severity }) => severity === 'warning') ? 'warning' : 'clean';
}

function describeFinding(finding: ReportedFinding, paint: Paint): string {
  const place =
    finding.path === undefined ? [] : [printable(`${finding.path}:${finding.line}:${finding.column}`)];
  const heading = [
    ...place.map((text) => paint('strong', text)),
    paint(finding.severity, finding.severity),
    printable(finding.message.replace(/\r?\n/g, ' ')),
    paint('faint', finding.rule),
  ].join('  ');
  const [line, caret] = excerptLines(finding) ?? [];
  if (!line || !caret) return heading;
  return `${heading}\n  ${line}\n  ${caret.slice(0, -1)}${paint(finding.severity, '^')}`;
}

function describeChanges(changes: readonly SectionChange[], paint: Paint): string {
  if (changes.length === 0) return '';
  const lines = [...groupBy(changes, ({ manual }) => manual)].flatMap(([manual, sections]) => [
    `  ${printable(manual)}`,
    ...sections.map(({ section, kind, causes }) => {
      const cause = causes.length > 0 ? `${kind} by ${causes.join(', ')}` : kind;
      return `    ${printable(section)}  ${paint('faint', printable(cause))}`;
    }),
  ]);
  return [paint('strong', 'What changes for readers'), ...lines].join('\n');
}
