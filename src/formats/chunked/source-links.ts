import type { Block, Document } from '@asciidoctor/core';
import { escapeAttribute, escapeText } from 'entities/escape';
import type { RenderJob } from '../../asciidoc/job.js';
import type { LoadedManual } from '../../asciidoc/load.js';
import { groupBy, once } from '../../core/collections.js';
import { encodePath, lineUrl } from '../../core/links.js';
import { foldersAbove } from '../../core/paths.js';

/** Links from a site into its repository on the web. */
export interface SourceLinks {
  /** The address of "Edit this page" for a file. */
  editUrl(path: string): Promise<string | undefined>;
  /** Links to the lines that a listing includes, as HTML. */
  quotedBy(block: Block): Promise<string>;
}

interface QuotedLines {
  readonly path: string;
  readonly line: number;
  readonly endLine: number;
}

export function createSourceLinks(job: RenderJob, loaded: LoadedManual): SourceLinks {
  const { site = {}, commit: isCommitted } = job.manual;
  const repositoryUrl = repositoryUrlOf(job, loaded.document);
  const branch: string | undefined = loaded.document.getAttribute('site-branch') || site.branch;
  const uncommitted = new Set(site.uncommitted);
  const listed = once(async () => new Set(await job.files.list('')));

  /** A file that git ignores is not on the web. Committed output cannot depend on such a file. */
  const isListed = async (path: string): Promise<boolean> => isCommitted || (await listed()).has(path);
  const isInSubmodule = (path: string): boolean =>
    foldersAbove(path).some((folder) => uncommitted.has(folder));

  return {
    async editUrl(path) {
      if (!repositoryUrl || !(await isListed(path)) || isInSubmodule(path)) return undefined;
      // GitHub edits a file only on a branch. Its page for the file has a button that does.
      return `${repositoryUrl}/${branch ? `edit/${encodePath(branch)}` : 'blob/HEAD'}/${encodePath(path)}`;
    },
    async quotedBy(block) {
      if (!repositoryUrl) return '';
      const links: string[] = [];
      for (const quote of findQuotedLines(loaded, block)) {
        const { path, line, endLine } = quote;
        if (uncommitted.has(path) || isInSubmodule(path) || !(await isListed(path))) continue;
        const url = lineUrl(repositoryUrl, site.commit ?? encodePath(branch ?? 'HEAD'), quote, endLine);
        const lines = endLine > line ? `${line}–${endLine}` : line;
        links.push(`<a href="${escapeAttribute(url)}">${escapeText(path)}:${lines}</a>`);
      }
      return links.length > 0 ? `<div class="galley-ui galley-source">${links.join(' ')}</div>\n` : '';
    },
  };
}

/** For each file that a listing includes, the first and the last of its lines in the listing. */
function findQuotedLines({ expandedLines, positionOf }: LoadedManual, block: Block): QuotedLines[] {
  const opening = positionOf(block) - 1;
  const delimiter = /^(?:--|-{4,}|\.{4,})$|^`{3}/.exec(expandedLines[opening]?.text.trimEnd() ?? '')?.[0];
  // Without delimiters, the block is a paragraph below a line such as `[source]`, or else an indented one.
  const frame = expandedLines[delimiter ? opening : opening - 1];
  if (!frame || !(delimiter || /^[[.]/.test(frame.text))) return [];
  const start = delimiter ? opening + 1 : opening;
  let end = start;
  while (end < expandedLines.length && expandedLines[end]?.text.trimEnd() !== (delimiter ?? '')) end += 1;

  const quoted = expandedLines
    .slice(start, end)
    .filter(({ path, text }) => path !== frame.path && text.trim());
  return [...groupBy(quoted, ({ path }) => path)].map(([path, lines]) => ({
    path,
    line: lines.reduce((least, { line }) => Math.min(least, line), Infinity),
    endLine: lines.reduce((most, { line }) => Math.max(most, line), 0),
  }));
}

function repositoryUrlOf(job: RenderJob, document: Document): string | undefined {
  const written: string | null = document.getAttribute('site-repository');
  if (written === null || written === undefined) return job.manual.site?.repositoryUrl;
  if (/^https?:\/\/[^\s"<>@?#]+$/.test(written)) return written.replace(/(?:\.git)?\/*$/, '');
  if (written !== 'none') {
    job.report({
      rule: 'asciidoc',
      place: { path: job.manual.source },
      problem: 'The attribute "site-repository" is not a web address.',
      advice: 'Use an address such as https://github.com/OWNER/REPO, or "none".',
    });
  }
  return undefined;
}
