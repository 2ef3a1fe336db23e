import type { Format } from '../text/formats.js';
import type { Rendered, RenderJob } from './job.js';

/** Each format's code is loaded only when a manual asks for it. */
const RENDERERS: Record<Format, () => Promise<{ render(job: RenderJob): Promise<Rendered> }>> = {
  pdf: () => import('./formats/pdf.js'),
  html: () => import('./formats/html.js'),
  xhtml: () => import('./formats/xhtml.js'),
  chunked: () => import('./formats/chunked.js'),
  epub: () => import('./formats/epub.js'),
  docbook: () => import('./formats/docbook.js'),
  text: () => import('./formats/text.js'),
  manpage: () => import('./formats/manpage.js'),
  slides: () => import('./formats/slides.js'),
};

export async function renderAs(format: Format, job: RenderJob): Promise<Rendered> {
  return (await RENDERERS[format]()).render(job);
}
