import { imageSize } from 'image-size';

import type { Place } from '../../core/finding.js';
import { readImageFile } from '../image-file.js';
import { type PdfContext, placeOfAttribute, warn } from './context.js';
import { type Fonts, SANS } from './fonts.js';
import { svgSource, svgText, withPdfFonts } from './svg-file.js';
import type { Typesetter } from './typesetter.js';
import { call } from './typst.js';
import type { Picture } from './typst-document.js';

interface Size {
  readonly width: number;
  readonly height: number;
}

/** An image in Typst's workspace, with its natural size in points. Null for one that cannot be set. */
export type LoadedPicture = (Size & { readonly file: string }) | null;

const POINTS_IN_PIXEL = 0.75;

/** Reads each image of the manual once, by its address, and notes the fonts and characters that SVG images need. */
export async function readPictures(outer: PdfContext, fonts: Fonts): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const picture of outer.draft.pictures) {
    if (files.has(picture.address)) continue;
    const use = { ...picture, place: placeOf(picture, outer), output: 'The PDF' };
    const bytes = (await readImageFile(outer.job, use))?.bytes;
    const source = bytes && svgSource(bytes);
    const svg = source && withPdfFonts(source);
    if (bytes) files.set(picture.address, svg ? Buffer.from(svg) : bytes);
    if (svg) outer.draft.record(svgText(svg), picture.node);
    if (svg?.includes(SANS)) fonts.addSans();
  }
  return files;
}

/** Hands each image to Typst by itself, so that a bad one costs a warning and not the manual. */
export async function measurePictures(
  outer: PdfContext,
  files: ReadonlyMap<string, Buffer>,
  typesetter: Typesetter,
): Promise<LoadedPicture[]> {
  const known = new Map<string, LoadedPicture>();
  const pictures: LoadedPicture[] = [];
  for (const picture of outer.draft.pictures) {
    const { address, node } = picture;
    const bytes = files.get(address);
    if (bytes && !known.get(address)) {
      const name = `/images/${pictures.length}`;
      known.set(address, await measurePicture(name, bytes, picture, { ...outer, node }, typesetter));
    }
    pictures.push(known.get(address) ?? null);
  }
  return pictures;
}

function placeOf({ node, attribute }: Picture, context: PdfContext): Place {
  return attribute ? placeOfAttribute(context, attribute) : context.loaded.placeOf(node);
}

async function measurePicture(
  name: string,
  bytes: Buffer,
  picture: Picture,
  context: PdfContext,
  typesetter: Typesetter,
): Promise<LoadedPicture> {
  const { address } = picture;
  const place = placeOf(picture, context);
  const svg = svgSource(bytes);
  // Without an extension Typst goes by the content, so a JPEG named .png does no harm.
  const file = svg ? `${name}.svg` : name;
  typesetter.addFile(file, bytes);
  const reply = await typesetter.ask<Size>(call('image-size', [file]));
  const shown = address.startsWith('data:') ? 'in the data: address' : address;
  if ('error' in reply || !(reply.value.width > 0 && reply.value.height > 0)) {
    const reason = 'error' in reply ? reply.error : 'it has no size';
    warn(
      context,
      {
        problem: `The PDF lacks the image ${shown}: ${reason}.`,
        advice: `Save it as PNG, JPEG, GIF, WebP or SVG.`,
      },
      place,
    );
    return null;
  }
  for (const warning of reply.warnings)
    warn(context, { problem: `The PDF may show the image ${shown} only in part: ${warning}.` }, place);
  const { width, height } = reply.value;
  const natural = svg ? width : (pixelWidth(bytes) ?? width) * POINTS_IN_PIXEL;
  return { file, width: natural, height: (natural * height) / width };
}

/** Typst would go by the file's own dots per inch; browsers count pixels. */
function pixelWidth(image: Buffer): number | undefined {
  try {
    const { width, height, orientation = 1 } = imageSize(image);
    // These EXIF orientations turn the image by a quarter.
    return orientation >= 5 ? height : width;
  } catch {
    // The library throws for a kind of file that it does not know.
    return undefined;
  }
}
