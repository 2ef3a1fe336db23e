import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { onePage } from './one-page.js';
import { convertPage } from './page.js';

export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const { html, files, linked } = await onePage(job, await convertPage(job, { backend: 'html5' }));
  return { files: [{ path, bytes: Buffer.from(html) }, ...files], linked };
}
