import type { RenderJob } from '../../asciidoc/job.js';
import { Fonts } from './fonts.js';
import { svgText, withPdfFonts } from './svg-file.js';
import { removeUnwanted } from './typeset.js';
import { startTypesetter } from './typesetter.js';

const PAGE = '#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#set document(date: none)\n';

/** Each SVG image as a PDF of its own size, or undefined where Typst cannot read it. */
export async function convertSvgToPdf(
  job: RenderJob,
  svgs: readonly string[],
): Promise<(Buffer | undefined)[]> {
  if (svgs.length === 0) return [];
  const fonts = new Fonts(job);
  fonts.addSans();
  fonts.addEastAsian(new Set(svgs.map(svgText).join('')), '');
  const typesetter = startTypesetter(fonts);
  try {
    const pdfs: (Buffer | undefined)[] = [];
    for (const [index, svg] of svgs.entries()) {
      typesetter.addFile(`/images/${index}.svg`, Buffer.from(withPdfFonts(svg)));
      const reply = await typesetter.pdf(`${PAGE}#image("/images/${index}.svg")`);
      pdfs.push('error' in reply ? undefined : removeUnwanted(reply.value));
    }
    return pdfs;
  } finally {
    typesetter.close();
  }
}
