import type { Coverage } from '../check/check.js';
import type { FindingWithMessage } from '../core/finding.js';
import { SEVERITIES } from '../core/finding.js';
import { count, listOf } from '../core/words.js';
import { ruleNamed } from '../rules/index.js';

/** The line that a finding is on, ready to print, and the cell of it that the caret goes under. */
export interface Excerpt {
  readonly text: string;
  readonly caret: number;
}

export interface ReportedFinding extends FindingWithMessage {
  readonly excerpt?: Excerpt;
  /** Whether its file is one that ought to be there and is not, so that nothing can link to it. */
  readonly isAbsent?: boolean;
}

export interface Diff {
  /** The start of a unified diff. Each line begins with `+`, `-`, a space or `@@`. */
  readonly lines: readonly string[];
  /** How many more lines the whole diff has. */
  readonly omitted: number;
  readonly added: number;
  readonly removed: number;
}

/** A section of a manual that reads differently. */
export interface SectionChange {
  readonly manual: string;
  readonly section: string;
  readonly id?: string;
  readonly kind: 'added' | 'removed' | 'changed';
  readonly causes: readonly string[];
  readonly diff: Diff;
}

/** A changed file that is not UTF-8, or was not. */
export interface SourceChange {
  readonly path: string;
  readonly encoding: string;
  /** The encoding that it had, where that was another. */
  readonly convertedFrom?: string;
  readonly diff: Diff;
}

export interface AddedSuppression {
  readonly path: string;
  readonly line: number;
  /** Empty where it is for every rule. */
  readonly rules: readonly string[];
}

/** All that the output formats show. It is plain data, so that it can leave a worker. */
export interface Report {
  readonly findings: readonly ReportedFinding[];
  /** Whether there was a base, so that `findings` are the new ones and `existing` counts the rest. */
  readonly compared: boolean;
  readonly existing: number;
  readonly changes: readonly SectionChange[];
  readonly sources: readonly SourceChange[];
  /** Paths inside the release archive. */
  readonly archive: { readonly added: readonly string[]; readonly removed: readonly string[] };
  readonly configChanged: boolean;
  /** Undefined where the findings are not those of a whole check. */
  readonly coverage?: Coverage;
  /** The suppression comments that the change adds. */
  readonly suppressions?: readonly AddedSuppression[];
}

/** A report of findings alone. */
export function reportOf(findings: readonly ReportedFinding[]): Report {
  return {
    findings,
    compared: false,
    existing: 0,
    changes: [],
    sources: [],
    archive: { added: [], removed: [] },
    configChanged: false,
  };
}

/** "2 new errors and 1 new warning", or "No new problems". */
export function verdict({ findings, compared, coverage }: Report): string {
  const age = compared ? 'new ' : '';
  const counts = SEVERITIES.flatMap((severity) => {
    const amount = findings.filter((finding) => finding.severity === severity).length;
    return amount > 0 ? count(amount, age + severity) : [];
  });
  return listOf(counts) || `No ${age}problems${coverage?.read === 0 ? ', but no document was read' : ''}`;
}

/** A sentence on how much of the documentation was read, or nothing. */
export function coverageNote({ coverage }: Report): string {
  if (!coverage) return '';
  const { read, unread } = coverage;
  return `${count(read, 'document')} read, ${unread.length} unread.`;
}

/** Faults in the documentation come before those of white space. */
export function documentationFirst<T extends { readonly rule: string }>(findings: readonly T[]): T[] {
  return findings.toSorted((a, b) => Number(isStyleRule(a.rule)) - Number(isStyleRule(b.rule)));
}

export function isStyleRule(rule: string): boolean {
  return ruleNamed(rule).isStyle === true;
}

/** Whether the report is worth a comment. */
export function hasNews({
  findings,
  changes,
  sources,
  archive,
  configChanged,
  suppressions = [],
}: Report): boolean {
  const lists = [suppressions, findings, changes, sources, archive.added, archive.removed];
  return configChanged || lists.some((list) => list.length > 0);
}

/** A sentence on the findings that the base had too, or nothing. */
export function existingNote({ existing }: Report): string {
  if (existing === 0) return '';
  return `${count(existing, 'finding was', 'findings were')} there before, and ${existing === 1 ? 'does' : 'do'} not count.`;
}

/** "2 of these can be fixed", or nothing where none can. */
export function fixableNote({ findings }: Report): string {
  const fixable = findings.filter(({ fix }) => fix).length;
  if (fixable === 0) return '';
  const all = fixable === 1 ? 'This' : 'These';
  return `${fixable === findings.length ? all : `${fixable} of these`} can be fixed`;
}
