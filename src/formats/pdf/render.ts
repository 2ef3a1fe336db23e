import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { checkCoverage } from './coverage.js';
import { draftManual } from './document.js';
import { loadFonts } from './fonts.js';
import { loadPictures } from './pictures.js';
import { typeset } from './typeset.js';
import { startTypesetter } from './typesetter.js';

export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const fonts = await loadFonts(job);
  // Typst starts up while the manual is being read.
  const typesetter = startTypesetter(fonts.files);
  try {
    const { context, settings } = await draftManual(job, fonts);
    const pictures = await loadPictures(context, typesetter);
    await checkCoverage(context, fonts, typesetter);
    const bytes = await typeset(context, { ...settings, pictures }, typesetter);
    return { files: [{ path, bytes }] };
  } finally {
    typesetter.close();
  }
}
