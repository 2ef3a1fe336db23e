import type { LineEnd } from '../text/lines.js';
import { RULES, type Rule, type Severity } from './rules.js';

/** A place in the file that the author edits. Lines and columns count from 1; columns count characters. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** A repair that loses nothing. It applies to the file that its finding names. */
export type Fix =
  | {
      readonly kind: 'replace';
      readonly line: number;
      readonly column: number;
      readonly from: string;
      readonly to: string;
    }
  | { readonly kind: 'line-ends'; readonly to: LineEnd }
  | { readonly kind: 'final-newline'; readonly present: boolean }
  | { readonly kind: 'recode'; readonly to: string }
  | { readonly kind: 'rebuild' };

/** One problem. It has no place where it concerns the repository as a whole. */
export interface Finding extends Partial<Place> {
  readonly rule: Rule;
  readonly severity: Severity;
  /** Plain text: what is wrong, and what to do. */
  readonly message: string;
  /** What the finding is about, free of line numbers and advice, so that it is recognised after an edit. */
  readonly subject?: string;
  readonly fix?: Fix;
}

/** A finding at its rule's default level. The configured level is applied once, at the end. */
export function createFinding(
  rule: Rule,
  place: Partial<Place>,
  message: string,
  extra: Partial<Pick<Finding, 'severity' | 'subject' | 'fix'>> = {},
): Finding {
  const { level } = RULES[rule];
  const at =
    place.path === undefined ? {} : { path: place.path, line: place.line ?? 1, column: place.column ?? 1 };
  return { rule, severity: level === 'off' ? 'warning' : level, ...at, message, ...extra };
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some(({ severity }) => severity === 'error');
}

/** In reading order, less repeats: a chapter that two manuals share has each of its faults once. */
export function sortFindings(findings: readonly Finding[]): Finding[] {
  const unique = new Map(
    findings.map((finding) => [
      [finding.path, finding.line, finding.column, finding.rule, finding.subject ?? finding.message].join(
        '\0',
      ),
      finding,
    ]),
  );
  return [...unique.values()].sort(
    (a, b) =>
      compareText(a.path ?? '', b.path ?? '') ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0) ||
      compareText(a.rule, b.rule),
  );
}

/** An order that no locale changes. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
