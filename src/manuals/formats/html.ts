import { onePage } from '../html/one-page.js';
import { convertPage } from '../html/page.js';
import type { Rendered, RenderJob } from '../job.js';
import { outputPath } from '../outputs.js';

export async function render(job: RenderJob): Promise<Rendered> {
  const { html, files, linked } = await onePage(job, await convertPage(job, { backend: 'html5' }));
  return { files: [{ path: outputPath(job.manual, 'html'), bytes: Buffer.from(html) }, ...files], linked };
}
