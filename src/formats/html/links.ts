import { posix } from 'node:path';
import { decodeHTMLAttribute } from 'entities/decode';
import { escapeAttribute } from 'entities/escape';
import type { RenderJob } from '../../asciidoc/job.js';
import { resolveTarget } from '../../asciidoc/targets.js';
import { folderOf, relativePath } from '../../core/paths.js';
import { findAsset, isRelative, replaceEach, urlOf } from './assets.js';

const LINK = /(<a\s(?:[^<>]*?\s)?href=")(?!#|\/\/|[a-z][a-z\d+.-]*:)([^"]+)/gi;

/**
 * Keeps links to the repository's files working in a page that is written to `folder`. A link leads to a file
 * beside the output, as in Asciidoctor, unless that file is found only beside the source, or is among the
 * `copies` in that folder.
 */
export function rebaseLinks(
  job: RenderJob,
  html: string,
  folder: string,
  copies?: ReadonlyMap<string, Buffer>,
): Promise<string> {
  const { source, to } = job.manual;
  return replaceEach(html, LINK, async ([match, start, href = '']) => {
    const url = decodeHTMLAttribute(href);
    const [, name = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
    const linkTo = (path: string): string => start + escapeAttribute(path + rest);
    if (copies?.has(name)) return match;
    if (!isRelative(url)) {
      const path = resolveTarget('', name);
      return path === undefined ? match : linkTo(relativePath(folder, path));
    }
    // A link to another manual must not depend on whether that manual has been built yet.
    if (to !== folderOf(source) && !/\.x?html$/.test(name)) {
      const path = (await findAsset(job, url, to)) ? undefined : await findAsset(job, url, folderOf(source));
      if (path !== undefined) return linkTo(urlOf(relativePath(folder, path)));
    }
    return folder === to ? match : linkTo(posix.join(relativePath(folder, to), name));
  });
}
