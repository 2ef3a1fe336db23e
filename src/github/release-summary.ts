import { inlineCode, inlineText, link } from '../core/markdown.js';
import type { Release } from '../release/plan.js';
import { renderMarkdown } from '../report/markdown.js';
import { reportOf } from '../report/report.js';
import { GITHUB } from './limits.js';
import type { Published } from './releases.js';
import type { Remote } from './remote.js';

/** What the check run and the job summary say of a release that is out. */
export function releaseSummary(
  { htmlUrl }: Pick<Remote, 'htmlUrl'>,
  { tag, commit, assets, findings }: Release,
  { url, warnings }: Published,
): string {
  const options = { repositoryUrl: htmlUrl, commit, maxBytes: Math.floor(GITHUB.summaryBytes / 2) };
  const blocks = [
    `### ✅ Galley: released ${link(inlineCode(tag), url)}`,
    ...warnings.map((warning) => `> [!WARNING]\n> ${inlineText(warning)}`),
    assets.map(({ name }) => `- ${inlineCode(name)}`).join('\n'),
    ...(findings.length > 0 ? [renderMarkdown(reportOf(findings), options)] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
