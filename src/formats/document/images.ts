import { imageSize } from 'image-size';
import { parseLength } from '../../config/paper.js';
import { stemOf } from '../../core/paths.js';
import { readImageFile } from '../image-file.js';
import type { MacroAttributes } from '../inline/model.js';
import type { ReadContext } from './context.js';
import type { Image } from './model.js';

const TYPES: readonly Image['type'][] = ['png', 'jpg', 'gif', 'webp', 'bmp', 'svg'];
const POINTS_IN_PIXEL = 0.75;
/** What a browser gives an SVG image that states no size, in pixels. */
const DEFAULT_SVG_SIZE = { width: 300, height: 150 };

export async function loadImages({ job, imageUses, output }: ReadContext): Promise<Map<string, Image>> {
  const images = new Map<string, Image>();
  for (const [address, { place, isMacro }] of imageUses) {
    const file = await readImageFile(job, { address, place, isMacro, output });
    if (!file) continue;
    const measured = measure(file.bytes, file.isSvg);
    const isInline = address.startsWith('data:');
    if (measured) {
      images.set(address, {
        ...measured,
        bytes: file.bytes,
        name: isInline ? 'image' : stemOf(address),
        place,
      });
    } else {
      const problem = `${output} lacks the image ${isInline ? 'in the data: address' : address}, whose format Galley does not know.`;
      job.report({ rule: 'format-unsupported', place, problem, advice: 'Save it as PNG, JPEG or SVG.' });
    }
  }
  return images;
}

function measure(bytes: Buffer, isSvg: boolean): Pick<Image, 'type' | 'width' | 'height'> | undefined {
  const inPoints = ({ width, height }: typeof DEFAULT_SVG_SIZE): typeof DEFAULT_SVG_SIZE => ({
    width: width * POINTS_IN_PIXEL,
    height: height * POINTS_IN_PIXEL,
  });
  try {
    // The library looks for the root element only near the start.
    const size = imageSize(isSvg ? bytes.subarray(Math.max(0, bytes.indexOf('<svg'))) : bytes);
    const type = TYPES.find((name) => name === size.type);
    if (type && size.width > 0 && size.height > 0) return { type, ...inPoints(size) };
  } catch {
    // It throws for a kind of file that it does not know, and for an SVG with no size.
  }
  return isSvg ? { type: 'svg', ...inPoints(DEFAULT_SVG_SIZE) } : undefined;
}

/** The width that an image asks for, in points or as a share of the line. The order is asciidoctor-pdf's. */
export function wantedWidth(
  image: Image,
  attributes: MacroAttributes,
): { points: number } | { share: number } {
  const { pdfwidth = '', scale = '', scaledwidth = '', width = '', height = '' } = attributes;
  const parse = (text: string, unit: 'pt' | 'px'): { points: number } | { share: number } | undefined => {
    const percent = Number(/^(\d{1,4}(?:\.\d+)?)(?:%|vw)$/.exec(text)?.[1]);
    const points = parseLength(text, unit);
    if (percent > 0) return { share: Math.min(percent / 100, 1) };
    return points ? { points } : undefined;
  };
  const factor = Number.parseFloat(scale) / 100;
  const scaled = factor > 0 ? { points: image.width * factor } : undefined;
  const fromHeight = (parseLength(height, 'px') || image.height) * (image.width / image.height);
  const general = parse(scaledwidth.replace(/^[\d.]+$/, '$&%'), 'pt') ?? parse(width, 'px');
  return parse(pdfwidth, 'pt') ?? scaled ?? general ?? { points: fromHeight };
}
