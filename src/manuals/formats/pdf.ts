import type { Rendered, RenderJob } from '../job.js';
import { outputPath } from '../outputs.js';
import { checkCoverage } from '../pdf/coverage.js';
import { draftManual } from '../pdf/document.js';
import { loadFonts } from '../pdf/fonts.js';
import { loadPictures } from '../pdf/pictures.js';
import { typeset } from '../pdf/typeset.js';
import { startTypesetter } from '../pdf/typesetter.js';

export async function render(job: RenderJob): Promise<Rendered> {
  const fonts = await loadFonts(job);
  // Typst starts up while the manual is being read.
  const typesetter = startTypesetter(fonts.files);
  try {
    const { scope, settings } = await draftManual(job, fonts);
    const pictures = await loadPictures(scope, typesetter);
    await checkCoverage(scope, fonts, typesetter);
    const bytes = await typeset(scope, { ...settings, pictures }, typesetter);
    return { files: [{ path: outputPath(job.manual, 'pdf'), bytes }] };
  } finally {
    typesetter.close();
  }
}
