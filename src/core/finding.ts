export const SEVERITIES = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** A place in the file that the author edits. Lines and columns count from 1; columns count characters. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** A stretch of a file. It ends before `endColumn`. */
export interface Span extends Place {
  readonly endLine: number;
  readonly endColumn: number;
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
  | { readonly kind: 'line-ends'; readonly to: '\n' | '\r\n' | '\r' }
  | { readonly kind: 'final-newline'; readonly present: boolean }
  | { readonly kind: 'recode'; readonly to: string }
  | { readonly kind: 'rebuild' };

/** What later steps need to know about a finding. They read this, and never the finding's sentences. */
export interface FindingData {
  /** The path of the file that an include, an image or a cross-reference names. */
  readonly target?: string;
  /** Whether the target simply does not exist, so that a rename, a deletion or a typo may explain it. */
  readonly isTargetMissing?: boolean;
  readonly tag?: string;
  /** The id or the title that a cross-reference looks for. */
  readonly id?: string;
  /** The attribute that has no value. */
  readonly attribute?: string;
  /** What the author probably meant. */
  readonly suggestion?: string;
  /** The main file of the manual that was being read. */
  readonly manual?: string;
  /** A cross-reference's target as it is written, and the column where it starts. */
  readonly written?: { readonly text: string; readonly column: number };
  /** Whether Galley has a reason to think that this is no fault. */
  readonly isUncertain?: boolean;
  /** Whether it would be an error, if Galley were sure that the manual is published. */
  readonly isCapped?: boolean;
  /** Why the finding has no fix, where its rule often has one. Continues "It was not fixed, since…". */
  readonly whyNoFix?: string;
}

/** What is wrong, and what to do about it. Both are whole sentences in plain text. */
export interface Wording {
  readonly problem: string;
  readonly advice?: string;
}

interface FindingDetails extends Wording {
  /** What the finding is about, without line numbers or advice, so that it is recognised after an edit. */
  readonly subject?: string;
  readonly data?: FindingData;
  readonly fix?: Fix;
  /** Whether the manual lacks content because of it. Such a manual is never committed or published. */
  readonly leavesOutContent?: boolean;
  /** Findings of one rule that share this key have one cause, and only the first is reported. */
  readonly oncePer?: string;
  /** Whether the machine may be the cause, as with a time limit. Such a result is never cached. */
  readonly isTransient?: boolean;
}

/** What a rule returns. Without a `severity`, it gets the rule's default level. */
export interface FindingDraft extends FindingDetails {
  /** Left out where the problem concerns the whole repository. */
  readonly place?: Partial<Span>;
  readonly severity?: Severity;
}

export interface Finding extends FindingDetails, Partial<Span> {
  readonly rule: string;
  readonly severity: Severity;
}

/** A finding as users get it. The message is made last, once no step will change the advice. */
export interface FindingWithMessage extends Finding {
  readonly message: string;
}

/** `rule` is a record from `src/rules`. */
export function createFinding(
  rule: { readonly id: string; readonly level: Severity | 'off' },
  { place = {}, severity, ...details }: FindingDraft,
): Finding {
  const { path, line = 1, column = 1, endLine = line, endColumn = column } = place;
  return {
    rule: rule.id,
    severity: severity ?? (rule.level === 'off' ? 'warning' : rule.level),
    ...(path !== undefined && { path, line, column, endLine, endColumn }),
    ...details,
  };
}

/** The span of `text`, which starts at `place` and stays on that line. */
export function spanOf({ path, line, column }: Place, text: string): Span {
  return { path, line, column, endLine: line, endColumn: column + [...text].length };
}

export function joinSentences(...sentences: readonly (string | undefined)[]): string {
  return sentences.filter(Boolean).join(' ');
}

export function withMessage(finding: Finding): FindingWithMessage {
  return { ...finding, message: joinSentences(finding.problem, finding.advice) };
}

/** What tells a finding from others of its rule in the same file, wherever its line has moved. */
export function identityOf({ subject, problem, advice }: Finding): string {
  return subject ?? joinSentences(problem, advice);
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some(({ severity }) => severity === 'error');
}

/** In reading order, without repeats: a chapter that two manuals share has each of its faults once. */
export function sortFindings<T extends Finding>(findings: readonly T[]): T[] {
  const keyOf = (finding: T): string =>
    [finding.path, finding.line, finding.column, finding.rule, identityOf(finding)].join('\0');
  const unique = new Map(findings.map((finding) => [keyOf(finding), finding]));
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

/** The same for findings on one line of one file. */
export function lineKeyOf({ path, line }: Finding): string {
  return `${line} ${path}`;
}
