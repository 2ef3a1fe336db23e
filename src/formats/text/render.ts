import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { footnoteList } from '../html/footnotes.js';
import { convertPlainly } from '../plain/page.js';
import { plainBlocks } from '../plain/read.js';
import { linesOf } from './write.js';

const WIDTH = 78;

/** UTF-8 text for a terminal or a README. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const { header, parts } = await convertPlainly(job, 'text', {});
  const notes = footnoteList(parts.map((part) => part.notes).join(''));
  const blocks = [header, ...parts.map(({ html }) => html), notes].flatMap(plainBlocks);
  const lines = linesOf(blocks, WIDTH).map((line) => `${line.replaceAll('\u00a0', ' ').trimEnd()}\n`);
  return { files: [{ path, bytes: Buffer.from(lines.join('')) }] };
}
