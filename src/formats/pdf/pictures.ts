import { absent } from '../../asciidoc/absent.js';
import { findImage } from '../../asciidoc/images.js';
import type { Place } from '../../core/finding.js';
import { folderOf, resolvePath } from '../../core/paths.js';
import { type PdfContext, placeOfAttribute, warn } from './context.js';
import { dataOf, pixelWidth, SVG_LINK, svgSource, svgText } from './image-file.js';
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
    const scope = { ...outer, node: picture.node };
    if (!known.get(picture.address)) {
      const bytes = await read(picture, scope);
      const name = `/images/${pictures.length}`;
      known.set(picture.address, bytes ? await tryOut(name, bytes, picture, scope, typesetter) : null);
    }
    pictures.push(known.get(picture.address) ?? null);
  }
  return pictures;
}

function placeOf({ node, attribute }: Picture, scope: PdfContext): Place {
  return attribute ? placeOfAttribute(scope, attribute) : scope.loaded.placeOf(node);
}

async function read(picture: Picture, scope: PdfContext): Promise<Buffer | undefined> {
  const { address, isMacro } = picture;
  const { job } = scope;
  const place = placeOf(picture, scope);
  const inline = dataOf(address);
  if (inline) return inline;
  const image = await findImage(job, address);
  if (image.kind === 'remote')
    warn(
      scope,
      `Galley fetches nothing, so the PDF lacks the image ${address}. Add the image to the repository.`,
      place,
    );
  if (image.kind === 'absent' && !isMacro)
    job.report(absent('image-missing', 'image', place, address, image.absence));
  if (image.kind !== 'file') return undefined;
  const bytes = await job.files.bytes(image.path);
  const svg = bytes && svgSource(bytes);
  return svg ? Buffer.from(await withLinksEmbedded(svg, folderOf(image.path), scope)) : bytes;
}

async function withLinksEmbedded(svg: string, folder: string, { job }: PdfContext): Promise<string> {
  const embedded = new Map<string, string>();
  for (const [, , address = ''] of svg.matchAll(SVG_LINK)) {
    const path = resolvePath(folder, address.replaceAll('%20', ' '));
    const bytes = path === undefined ? undefined : await job.files.bytes(path);
    // The renderer tells the real type from the content of "text/plain".
    if (bytes) embedded.set(address, `data:text/plain;base64,${bytes.toString('base64')}`);
  }
  return svg.replace(SVG_LINK, (_, start, address) => start + (embedded.get(address) ?? address));
}

async function tryOut(
  name: string,
  bytes: Buffer,
  picture: Picture,
  scope: PdfContext,
  typesetter: Typesetter,
): Promise<LoadedPicture> {
  const { address } = picture;
  const place = placeOf(picture, scope);
  const svg = svgSource(bytes);
  // Without an extension Typst goes by the content, so a JPEG named .png does no harm.
  const file = svg ? `${name}.svg` : name;
  typesetter.addFile(file, bytes);
  const reply = await typesetter.ask<Size>(call('image-size', [file]));
  const shown = address.startsWith('data:') ? 'in the data: address' : address;
  if ('error' in reply || !(reply.value.width > 0 && reply.value.height > 0)) {
    const reason = 'error' in reply ? reply.error : 'it has no size';
    warn(
      scope,
      `The PDF lacks the image ${shown}: ${reason}. Save it as PNG, JPEG, GIF, WebP or SVG.`,
      place,
    );
    return null;
  }
  for (const warning of reply.warnings)
    warn(scope, `The PDF may show the image ${shown} only in part: ${warning}.`, place);
  if (svg) scope.draft.record(svgText(svg), scope.node);
  const { width, height } = reply.value;
  const natural = svg ? width : (pixelWidth(bytes) ?? width) * POINTS_IN_PIXEL;
  return { file, width: natural, height: (natural * height) / width };
}
