import { imageSize } from 'image-size';

import { findImage } from '../../asciidoc/images.js';
import type { Place } from '../../core/finding.js';
import { folderOf, resolvePath } from '../../core/paths.js';
import { type PdfContext, placeOfAttribute, warn } from './context.js';
import { SVG_LINK, svgSource, svgText } from './svg-file.js';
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

/** Hands each image to Typst by itself, so that a bad one costs a warning and not the manual. */
export async function loadPictures(outer: PdfContext, typesetter: Typesetter): Promise<LoadedPicture[]> {
  const known = new Map<string, LoadedPicture>();
  const pictures: LoadedPicture[] = [];
  for (const picture of outer.draft.pictures) {
    const context = { ...outer, node: picture.node };
    if (!known.get(picture.address)) {
      const bytes = await readPicture(picture, context);
      const name = `/images/${pictures.length}`;
      known.set(
        picture.address,
        bytes ? await measurePicture(name, bytes, picture, context, typesetter) : null,
      );
    }
    pictures.push(known.get(picture.address) ?? null);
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
      `Galley fetches nothing, so the PDF lacks the image ${address}. Add the image to the repository.`,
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
      `The PDF lacks the image ${shown}: ${reason}. Save it as PNG, JPEG, GIF, WebP or SVG.`,
      place,
    );
    return null;
  }
  for (const warning of reply.warnings)
    warn(context, `The PDF may show the image ${shown} only in part: ${warning}.`, place);
  if (svg) context.draft.record(svgText(svg), context.node);
  const { width, height } = reply.value;
  const natural = svg ? width : (pixelWidth(bytes) ?? width) * POINTS_IN_PIXEL;
  return { file, width: natural, height: (natural * height) / width };
}

/** Typst would go by the file's own dots per inch; browsers count pixels. */
function pixelWidth(image: Buffer): number | undefined {
  try {
    return imageSize(image).width;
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
