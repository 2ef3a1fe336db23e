import { imageSize } from 'image-size';

import { findImage } from '../../asciidoc/images.js';
import type { Place } from '../../core/finding.js';
import { folderOf, resolvePath } from '../../core/paths.js';
import { type PdfContext, placeOfAttribute, warn } from './context.js';
import { type Fonts, SANS } from './fonts.js';
import { SVG_LINK, svgSource, svgText, withPdfFonts } from './svg-file.js';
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
    const bytes = await readPicture(picture, { ...outer, node: picture.node });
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

async function readPicture(picture: Picture, context: PdfContext): Promise<Buffer | undefined> {
  const { address, isMacro } = picture;
  const { job } = context;
  const place = placeOf(picture, context);
  const inline = decodeDataUri(address);
  if (inline) return inline;
  const image = await findImage(job, address);
  if (image.kind === 'remote')
    warn(
      context,
      {
        problem: `Galley fetches nothing, so the PDF lacks the image ${address}.`,
        advice: `Add the image to the repository.`,
      },
      place,
    );
  if (image.kind === 'absent' && !isMacro)
    job.onAbsentMedia({ noun: 'image', place, target: address, absence: image.absence });
  if (image.kind !== 'file') return undefined;
  const bytes = await job.files.bytes(image.path);
  const svg = bytes && svgSource(bytes);
  return svg ? Buffer.from(await embedLinkedImages(svg, folderOf(image.path), context)) : bytes;
}

async function embedLinkedImages(svg: string, folder: string, { job }: PdfContext): Promise<string> {
  const embedded = new Map<string, string>();
  for (const [, , address = ''] of svg.matchAll(SVG_LINK)) {
    const path = resolvePath(folder, address.replaceAll('%20', ' '));
    const bytes = path === undefined ? undefined : await job.files.bytes(path);
    // The renderer tells the real type from the content of "text/plain".
    if (bytes) embedded.set(address, `data:text/plain;base64,${bytes.toString('base64')}`);
  }
  return svg.replace(SVG_LINK, (_, start, address) => start + (embedded.get(address) ?? address));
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

function decodeDataUri(address: string): Buffer | undefined {
  const [, type = '', data] = /^data:([^,]*),(.*)$/s.exec(address) ?? [];
  if (data === undefined) return undefined;
  if (type.endsWith(';base64')) return Buffer.from(data, 'base64');
  const bytes = Buffer.from(data).toString('latin1');
  return Buffer.from(
    bytes.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
}
