import { groupBy } from '../core/collections.js';
import type { FindingWithMessage } from '../core/finding.js';
import type { Project } from '../project/project.js';
import { readLines } from '../rules/support/read-lines.js';
import { excerptOf } from './excerpt.js';
import type { Excerpt, ReportedFinding } from './report.js';

/** The findings, each with the line that it is on. */
export async function withExcerpts(
  project: Project,
  findings: readonly FindingWithMessage[],
): Promise<ReportedFinding[]> {
  const excerpts = new Map<FindingWithMessage, Excerpt>();
  // Nobody should edit a stale file, so its line would only mislead.
  const quotable = findings.filter(({ rule }) => rule !== 'derived-stale');
  for (const [path, own] of groupBy(quotable, (finding) => finding.path)) {
    const lines = path === undefined ? [] : await readLines(project, path);
    for (const finding of own) {
      const line = lines[(finding.line ?? 1) - 1];
      if (line) excerpts.set(finding, excerptOf(line, finding.column ?? 1));
    }
  }
  const isAbsent = ({ path }: FindingWithMessage): boolean =>
    path !== undefined && !project.snapshot.entries.has(path);
  return findings.map((finding) => ({
    ...finding,
    excerpt: excerpts.get(finding),
    isAbsent: isAbsent(finding),
  }));
}
