import { groupBy } from '../core/collections.js';
import type { Severity } from '../core/finding.js';
import { hasErrors, SEVERITIES } from '../core/finding.js';
import { printable } from '../core/printable.js';
import { count } from '../core/words.js';
import { excerptLines } from './excerpt.js';
import {
  coverageNote,
  documentationFirst,
  existingNote,
  fixableNote,
  isStyleRule,
  type Report,
  type ReportedFinding,
  type SectionChange,
  verdict,
} from './report.js';
import { ruleUrl } from './rule-links.js';

interface TextOptions {
  readonly colour?: boolean;
  /** Whether a rule's name links to its explanation. Default: in a terminal with colour. */
  readonly hyperlinks?: boolean;
  /** The command that applies the fixes. Left out, none is suggested. */
  readonly fixCommand?: string;
  /** Whether many findings of one rule are folded into a count. */
  readonly folds?: boolean;
}

/** A rule with more findings than the first number shows only as many as the second. */
const FLOOD = { above: 20, shown: 5 } as const;

const STYLES = { error: '1;31', warning: '1;33', notice: '1;36', clean: '1;32', strong: '1', faint: '2' };
type Paint = (style: keyof typeof STYLES, text: string) => string;

/** The report for a terminal. The verdict comes last, where the eye is when the output ends. */
export function renderText(report: Report, options: TextOptions = {}): string {
  // A log that shows colour may still print a link's escape sequence as text.
  const {
    colour,
    fixCommand,
    folds,
    hyperlinks = colour === true && process.stdout.isTTY === true,
  } = options;
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const fixable = fixableNote(report);
  const summary = [
    paint(styleOf(report), `${verdict(report)}.`),
    existingNote(report),
    fixable && fixCommand && `${fixable} with: ${printable(fixCommand)}`,
  ];
  const floods = [...groupBy(report.findings, ({ rule }) => rule)].filter(
    ([, all]) => folds && all.length > FLOOD.above,
  );
  const folded = new Set(floods.flatMap(([, all]) => gravestFirst(all).slice(FLOOD.shown)));
  const paragraphs = [
    ...documentationFirst(report.findings.filter((finding) => !folded.has(finding))).map((finding) =>
      describeFinding(finding, paint, hyperlinks),
    ),
    ...floods.map(([rule, all]) =>
      describeFlood(
        rule,
        all.filter((finding) => folded.has(finding)),
        paint,
      ),
    ),
    describeChanges(report.changes, paint),
    [summary.filter(Boolean).join(' '), coverageNote(report)].filter(Boolean).join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function gravestFirst(findings: readonly ReportedFinding[]): ReportedFinding[] {
  return SEVERITIES.flatMap((level) => findings.filter(({ severity }) => severity === level));
}

function describeFlood(rule: string, findings: readonly ReportedFinding[], paint: Paint): string {
  const files = count(new Set(findings.map(({ path }) => path)).size, 'file');
  const setting = isStyleRule(rule)
    ? `"editorconfig: documentation" in the configuration keeps this rule to the documentation, and "rules: { ${rule}: off }" ends it.`
    : `"rules: { ${rule}: off }" in the configuration ends this rule.`;
  return `${paint('strong', `${findings.length} more of ${rule}`)}, in ${files}. Add --all to list them. ${setting}`;
}

function styleOf({ findings }: Report): Severity | 'clean' {
  if (hasErrors(findings)) return 'error';
  return findings.some(({ severity }) => severity === 'warning') ? 'warning' : 'clean';
}

function describeFinding(finding: ReportedFinding, paint: Paint, hyperlinks: boolean): string {
  const url = hyperlinks && ruleUrl(finding.rule);
  const place =
    finding.path === undefined ? [] : [printable(`${finding.path}:${finding.line}:${finding.column}`)];
  const heading = [
    ...place.map((text) => paint('strong', text)),
    paint(finding.severity, finding.severity),
    printable(finding.message.replace(/\r?\n/g, ' ')),
    paint('faint', url ? `\x1b]8;;${url}\x1b\\${finding.rule}\x1b]8;;\x1b\\` : finding.rule),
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
