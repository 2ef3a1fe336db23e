import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { checkCoverage } from './coverage.js';
import { draftManual } from './document.js';
import { Fonts, isEastAsian } from './fonts.js';
import { measurePictures, readPictures } from './pictures.js';
import { typeset } from './typeset.js';
import { startTypesetter } from './typesetter.js';

export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const fonts = await Fonts.load(job);
  // Typst starts up while the manual is being read.
  const typesetter = startTypesetter(fonts);
  try {
    const { context, settings } = await draftManual(job, fonts);
    const files = await readPictures(context, fonts);
    const characters = [...context.draft.characters.keys()];
    const hasIdeographs = characters.some(isEastAsian);
    fonts.addEastAsian(characters, settings.lang);
    const pictures = await measurePictures(context, files, typesetter);
    await checkCoverage(context, fonts, typesetter);
    const bytes = await typeset(
      context,
      { ...settings, fonts: fonts.families, hasIdeographs, pictures },
      typesetter,
    );
    return { files: [{ path, bytes }] };
  } finally {
    typesetter.close();
  }
}
