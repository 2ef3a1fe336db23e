import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { parseHtml } from '../html/dom.js';
import { onePage } from '../html/one-page.js';
import { convertPage } from '../html/page.js';
import { toXml } from '../html/xml.js';

export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const page = await convertPage(job, { backend: 'xhtml5', attributes: { outfilesuffix: '.xhtml@' } });
  const { html, files, linked } = await onePage(job, page);
  // Passthroughs, docinfo and named entities are HTML, and one of them would stop an XML parser.
  const bytes = Buffer.from(toXml(parseHtml(html), 'xhtml'));
  return { files: [{ path, bytes }, ...files], linked };
}
