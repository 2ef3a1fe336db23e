import type { Release } from '../release/plan.js';
import { renderMarkdown } from '../report/markdown.js';
import { reportOf } from '../report/report.js';
import { inlineCode, inlineText, link } from '../text/markdown.js';
import { count, listOf } from '../text/words.js';
import { GITHUB } from './limits.js';
import type { Published } from './releases.js';
import type { Remote } from './remote.js';

/** What the check run and the job summary say of a release that is out. */
export function releaseSummary(
  { htmlUrl }: Pick<Remote, 'htmlUrl'>,
  { tag, commit, assets, findings }: Release,
  { url, kept }: Published,
): string {
  const rows = assets
    .filter(({ name }) => !kept.includes(name))
    .map(({ name, bytes }) => `| ${inlineCode(name)} | ${bytes.length.toLocaleString('en')} |`);
  const options = { repositoryUrl: htmlUrl, commit, maxBytes: Math.floor(GITHUB.summaryBytes / 2) };
  const blocks = [
    `### ✅ Galley: released ${link(inlineCode(tag), url)}`,
    kept.length > 0 && `> [!WARNING]\n> ${inlineText(keptNote(kept))}`,
    ['| Asset | Bytes |', '|---|--:|', ...rows].join('\n'),
    findings.length > 0 && renderMarkdown(reportOf(findings), options),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

export function keptNote(kept: readonly string[]): string {
  const them = kept.length === 1 ? 'it' : 'them';
  return `Galley kept ${count(kept.length, 'asset')} that someone else uploaded, in place of its own: ${listOf(kept)}. To get Galley's, delete ${them} and run this again.`;
}
