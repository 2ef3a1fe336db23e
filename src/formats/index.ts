import type { Rendered, RenderJob } from '../asciidoc/job.js';
import type { FormatName } from '../core/formats.js';

/** Each format's code is loaded only when a manual asks for it. */
const RENDERERS: Record<FormatName, () => Promise<{ render(job: RenderJob): Promise<Rendered> }>> = {
  pdf: () => import('./pdf/render.js'),
  html: () => import('./html/render.js'),
  xhtml: () => import('./xhtml/render.js'),
  chunked: () => import('./chunked/render.js'),
  epub: () => import('./epub/render.js'),
  docbook: () => import('./docbook/render.js'),
  text: () => import('./text/render.js'),
  manpage: () => import('./manpage/render.js'),
  slides: () => import('./slides/render.js'),
};

export async function renderAs(format: FormatName, job: RenderJob): Promise<Rendered> {
  return (await RENDERERS[format]()).render(job);
}
