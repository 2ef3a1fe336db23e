import { posix } from 'node:path';
import type { Document } from '@asciidoctor/core';
import { escapeAttribute } from 'entities/escape';
import type { RenderJob } from '../../asciidoc/job.js';
import { relativePath } from '../../core/paths.js';
import { labelsOf } from './labels.js';

/** The script beside a publishing branch's front page. It lists the versions, and shows the switcher. */
export const VERSIONS_SCRIPT = 'galley-versions.js';

/** The address of a file beside the front page, for a page in `folder`. Only a published manual has one. */
export function publishedUrl({ manual }: RenderJob, folder: string, file: string): string | undefined {
  const root = manual.site?.publishedRoot;
  return root === undefined ? undefined : posix.join(relativePath(folder, manual.to), root, file);
}

/** Adds the switcher's script to the head of a page that is being published. */
export function withVersionSwitcher(
  job: RenderJob,
  document: Document,
  html: string,
  folder: string,
): string {
  const url = publishedUrl(job, folder, VERSIONS_SCRIPT);
  if (url === undefined) return html;
  const labels = labelsOf(document);
  const data = `data-label="${escapeAttribute(labels.version)}" data-all-label="${escapeAttribute(labels['all-versions'])}"`;
  return html.replace('</title>\n', (end) => `${end}<script defer src="${url}" ${data}></script>\n`);
}
