import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { compareText } from '../../core/finding.js';
import { folderOf, pathBelow, resolvePath } from '../../core/paths.js';
import type { FileWrite } from '../../git/write.js';
import { embedder, linker } from './asset-strategies.js';
import { type AssetStrategy, isImage, isRelative, rewriteAssetUrls } from './assets.js';
import { footnoteList } from './footnotes.js';
import { rebaseLinks } from './links.js';
import { type Page, styledHead } from './page.js';
import { ownCss } from './styles.js';
import { withVersionSwitcher } from './version-switcher.js';

/** The whole manual as one page, with the other files that go with it. */
export async function onePage(job: RenderJob, page: Page): Promise<Rendered & { readonly html: string }> {
  const { source, to } = job.manual;
  const embedsAll = job.standalone || to !== folderOf(source);
  const sheet = linkedStylesheet(job, page);
  const linked = new Set<string>();
  const link = linker(job, linked);
  const embed = embedder(job);
  const embedsImages = page.document.hasAttribute('data-uri');
  const strategy: AssetStrategy = async (path, url, isLink) => {
    // Our own copy may already lie where the link leads.
    if (sheet?.copy && url === page.stylesheet?.href) return undefined;
    if (sheet && url === page.stylesheet?.href) return link(path, url);
    const isEmbedded = isLink ? job.standalone : embedsAll || (embedsImages && isImage(path));
    return (isEmbedded ? embed : link)(path, url, isLink);
  };
  const html = await rewriteAssetUrls(
    job,
    styledHead(page, sheet !== undefined, page.stylesheet ? ownCss('phone') : '') + wholeBody(page),
    strategy,
  );
  return {
    html: withVersionSwitcher(job, page.document, await rebaseLinks(job, html, to), to),
    files: sheet?.copy ? [sheet.copy] : [],
    linked: [...linked].sort(compareText),
  };
}

function wholeBody({ document, header, parts, footer }: Page): string {
  const width = document.getAttribute('max-width');
  const style = width ? ` style="max-width: ${width};"` : '';
  const notes = parts.map((part) => part.notes).join('');
  const content = parts.map(({ html }) => html).join('');
  return `${header}${content}</div>\n${footnoteList(notes, `id="footnotes"${style}`)}${footer}`;
}

/** Under `linkcss`, the stylesheet stays a link wherever the link can be made to work. */
function linkedStylesheet(job: RenderJob, { stylesheet, document }: Page): { copy?: FileWrite } | undefined {
  if (!stylesheet?.isLinked || job.standalone) return undefined;
  const { href, css } = stylesheet;
  if (css === undefined || !isRelative(href) || !document.hasAttribute('copycss')) return {};
  const path = resolvePath(job.manual.to, href.replaceAll('%20', ' '));
  if (path === stylesheet.path) return {};
  const isInside = path !== undefined && pathBelow(job.manual.to, path) !== undefined;
  return isInside ? { copy: { path, bytes: Buffer.from(`${css.trimEnd()}\n`) } } : undefined;
}
