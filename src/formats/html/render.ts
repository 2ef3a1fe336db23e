import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { outputPath } from '../outputs.js';
import { onePage } from './one-page.js';
import { convertPage } from './page.js';

export async function render(job: RenderJob): Promise<Rendered> {
  const { html, files, linked } = await onePage(job, await convertPage(job, { backend: 'html5' }));
  return { files: [{ path: outputPath(job.manual, 'html'), bytes: Buffer.from(html) }, ...files], linked };
}
