import { hasErrors } from '../core/finding.js';
import { inlineText } from '../core/markdown.js';
import type { Release } from '../release/plan.js';
import { type MarkdownOptions, renderFailure, renderMarkdown } from '../report/markdown.js';
import { hasNews, type Report, verdict } from '../report/report.js';
import { type CheckResult, finishCheck } from './check-results.js';
import type { CheckRun } from './check-runs.js';
import { COMMENT_BYTES, setComment } from './comment.js';
import { explainFailure, hasStatus, retryOf } from './failure.js';
import type { Pull } from './pulls.js';
import { releaseSummary } from './release-summary.js';
import type { Published } from './releases.js';
import type { Remote } from './remote.js';

interface ReportOptions extends Pick<MarkdownOptions, 'previews' | 'base'> {
  /** Plain text that stands above the check's summary, such as why the fixes were not applied. */
  readonly notice?: string;
}

/** The report as the comment and the summary give it. */
export function reportMarkdown(
  { htmlUrl }: Pick<Remote, 'htmlUrl'>,
  commit: string,
  report: Report,
  options: MarkdownOptions = {},
): string {
  return renderMarkdown(report, { ...options, repositoryUrl: htmlUrl, commit, maxBytes: COMMENT_BYTES });
}

export function reportOnCommit(
  remote: Remote,
  run: CheckRun,
  report: Report,
  options: ReportOptions = {},
): Promise<void> {
  return finishCheck(
    remote,
    run,
    resultOf(report, reportMarkdown(remote, run.headSha, report, options), options),
  );
}

/** The comment goes first, so that a completed check means that all is done. */
export async function reportOnPull(
  remote: Remote,
  run: CheckRun,
  pull: Pull,
  report: Report,
  options: ReportOptions = {},
): Promise<void> {
  const fixButton = !pull.fromFork && !options.notice && report.findings.some(({ fix }) => fix);
  const markdown = reportMarkdown(remote, run.headSha, report, {
    base: `origin/${pull.baseRef}`,
    ...options,
    fixButton,
  });
  const refusal = await tryComment(remote, { ...pull, headSha: run.headSha }, markdown, hasNews(report));
  const notice = [options.notice, refusal].filter(Boolean).join(' ');
  await finishCheck(remote, run, { ...resultOf(report, markdown, { notice }), fixButton });
}

/** Completes a check that could not be made. An earlier comment must not go on describing an older head. */
export async function reportFailure(
  remote: Remote,
  run: CheckRun,
  error: unknown,
  pull?: Pull,
): Promise<void> {
  const summary = renderFailure(explainFailure(error));
  // An error that has come from a worker keeps its name, but not its class.
  const isConfig = error instanceof Error && error.name === 'ConfigError';
  const title = isConfig ? 'The configuration has an error' : 'Galley could not finish';
  // The check comes first here, because the comment may be the very thing that keeps failing.
  await finishCheck(remote, run, { conclusion: 'failure', title, summary });
  if (pull) await tryComment(remote, { ...pull, headSha: run.headSha }, summary, isConfig);
}

export function reportRelease(
  remote: Remote,
  run: CheckRun,
  release: Release,
  published: Published,
): Promise<void> {
  return finishCheck(remote, run, {
    conclusion: 'success',
    title: `Released ${release.tag}`,
    summary: releaseSummary(remote, release, published),
    findings: release.findings,
  });
}

/** Gives the reason where GitHub will never take the comment, as in a locked conversation. The check still counts. */
export async function tryComment(
  remote: Remote,
  pull: Pull,
  markdown: string,
  create: boolean,
): Promise<string | undefined> {
  try {
    await setComment(remote, pull, markdown, { create });
    return undefined;
  } catch (error) {
    if (!hasStatus(error, 403, 422) || retryOf(error)) throw error;
    return `The comment was not posted. ${explainFailure(error)}`;
  }
}

function resultOf(report: Report, markdown: string, { notice }: ReportOptions): CheckResult {
  return {
    conclusion: hasErrors(report.findings) ? 'failure' : 'success',
    title: verdict(report),
    summary: notice ? `> [!IMPORTANT]\n> ${inlineText(notice)}\n\n${markdown}` : markdown,
    findings: report.findings,
  };
}
