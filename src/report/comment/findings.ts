import { SEVERITIES, type Severity } from '../../core/finding.js';
import { lineUrl } from '../../core/links.js';
import { fenced, inlineCode, inlineText, link } from '../../core/markdown.js';
import { shortened } from '../../core/printable.js';
import { count, listOf } from '../../core/words.js';
import { excerptLines } from '../excerpt.js';
import {
  type AddedSuppression,
  documentationFirst,
  type ReportedFinding,
  reportOf,
  verdict,
} from '../report.js';
import { ruleUrl } from '../rule-links.js';
import { fitItems, folded, type Part, paragraphs } from './fit.js';

export const ICONS: Readonly<Record<Severity, string>> = { error: '❌', warning: '⚠️', notice: 'ℹ️' };

/** Findings that are shown open, with their lines. The rest are folded, one line each. */
const OPEN = 10;
const MAX_MESSAGE_LENGTH = 1000;

export interface Links {
  /** The repository's page and the checked commit. With both, each finding links to its line. */
  readonly repositoryUrl?: string;
  readonly commit?: string;
}

/** The suppression comments that a change adds, so that a reviewer sees what it keeps from being reported. */
export function suppressionsPart(suppressions: readonly AddedSuppression[], links: Links): Part {
  const render = (shown: readonly AddedSuppression[]): string => {
    const items = shown.map(
      ({ rules, ...place }) => `- ${placeOf(place, links)} ${listOf(rules.map(inlineCode)) || 'every rule'}`,
    );
    return shown.length > 0
      ? paragraphs('#### Suppression comments that this change adds', items.join('\n'))
      : '';
  };
  return (budget) => fitItems(suppressions, budget, render, (rest) => count(rest, 'suppression comment'));
}

/** The findings, gravest first. */
export function findingsPart(findings: readonly ReportedFinding[], links: Links): Part {
  const sorted = SEVERITIES.flatMap((level) =>
    documentationFirst(findings.filter(({ severity }) => severity === level)),
  );
  // Notices must not push what matters out of sight.
  const grave = sorted.filter(({ severity }) => severity !== 'notice').length;
  const open = Math.min(OPEN, grave || sorted.length);
  const render = (shown: readonly ReportedFinding[]): string => {
    const rest = shown.slice(open);
    return paragraphs(
      ...shown.slice(0, open).map((finding) => paragraphs(headline(finding, links), quotation(finding))),
      rest.length > 0 &&
        folded(
          `Also ${verdict(reportOf(rest))}`,
          rest.map((finding) => `- ${headline(finding, links)}`).join('\n'),
        ),
    );
  };
  return (budget) =>
    fitItems(sorted, budget, render, (rest) => `${count(rest, 'finding')}. \`galley check\` lists them all`);
}

function headline(finding: ReportedFinding, links: Links): string {
  const message = inlineText(shortened(finding.message, MAX_MESSAGE_LENGTH));
  const url = ruleUrl(finding.rule);
  const rule = url ? link(finding.rule, url) : finding.rule;
  return [ICONS[finding.severity], placeOf(finding, links), message, `<sub>${rule}</sub>`]
    .filter(Boolean)
    .join(' ');
}

function placeOf(
  { path, line = 1, isAbsent }: Pick<ReportedFinding, 'path' | 'line' | 'isAbsent'>,
  { repositoryUrl, commit }: Links,
): string {
  if (path === undefined) return '';
  if (isAbsent) return inlineCode(path);
  const label = inlineCode(`${path}:${line}`);
  return repositoryUrl && commit ? link(label, lineUrl(repositoryUrl, commit, { path, line })) : label;
}

function quotation(finding: ReportedFinding): string | undefined {
  const lines = finding.severity === 'notice' ? undefined : excerptLines(finding);
  return lines && fenced(lines.join('\n'));
}
