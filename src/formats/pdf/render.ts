import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { outputPath } from '../outputs.js';
import { checkCoverage } from './coverage.js';
import { draftManual } from './document.js';
import { loadFonts } from './fonts.js';
import { loadPictures } from './pictures.js';
import { typeset } from './typeset.js';
import { startTypesetter } from './typesetter.js';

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
