import type { RenderJob } from '../../asciidoc/job.js';
import { digest } from '../../core/digest.js';
import { wantedWidth } from '../document/images.js';
import type { Image } from '../document/model.js';
import { safeName } from '../html/asset-strategies.js';
import type { MacroAttributes } from '../inline/model.js';
import { jpegToEps, pngToEps } from './eps.js';
import { escapeText } from './escape.js';

export interface TexImages {
  /** By their path from the `.tex` file. An image has one file for `pdflatex`, and one for `latex` if it can. */
  readonly files: ReadonlyMap<string, Buffer>;
  /** The command that shows an image. */
  include(attributes: MacroAttributes): string;
}

/** TeX cannot count much further than this, in points. */
const MAX_WIDTH = 5000;

export async function convertImages(
  job: RenderJob,
  images: ReadonlyMap<string, Image>,
  folder: string,
): Promise<TexImages> {
  const files = new Map<string, Buffer>();
  const stems = new Map<string, string>();
  const drawn = [...images.values()].filter(({ type }) => type !== 'png' && type !== 'jpg');
  const pdfs =
    drawn.length > 0
      ? await (await import('../pdf/svg-to-pdf.js')).convertSvgToPdf(job, drawn.map(asSvg))
      : [];
  for (const [address, image] of images) {
    const stem = `${folder}/${safeName(image.name) || 'image'}-${digest(image.bytes.toString('latin1')).slice(0, 8)}`;
    const pdf = pdfs[drawn.indexOf(image)];
    const eps = drawn.includes(image)
      ? undefined
      : (image.type === 'png' ? pngToEps : jpegToEps)(image.bytes);
    if (pdf) files.set(`${stem}.pdf`, pdf);
    if (eps) files.set(`${stem}.${image.type}`, image.bytes).set(`${stem}.eps`, eps);
    if (pdf || eps) stems.set(address, stem);
    else
      job.report({
        rule: 'format-unsupported',
        place: image.place,
        problem: `The LaTeX file lacks the image "${image.name}", which is damaged, too large or of a kind that Galley cannot convert.`,
        advice: 'Save it again as PNG, JPEG or SVG.',
      });
  }
  return {
    files,
    include(attributes) {
      const { src = '', alt = '' } = attributes;
      const image = images.get(src);
      if (!image || !stems.has(src)) return `\\missingimage{${escapeText(alt)}}`;
      const wanted = wantedWidth(image, attributes);
      const width =
        'share' in wanted
          ? `${Math.max(0.01, Number(wanted.share.toFixed(3)))}\\linewidth`
          : `${Math.max(1, Math.min(Number(wanted.points.toFixed(1)), MAX_WIDTH))}bp`;
      return `\\image{${width}}{${stems.get(src)}}{${escapeText(alt)}}`;
    },
  };
}

/** Typst reads GIF and WebP too, so such an image is wrapped in an SVG. */
function asSvg({ type, bytes, width, height }: Image): string {
  if (type === 'svg') return bytes.toString();
  const size = `width="${width}" height="${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><image ${size} href="data:image/${type};base64,${bytes.toString('base64')}"/></svg>`;
}
