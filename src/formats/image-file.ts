import { findImage } from '../asciidoc/images.js';
import type { RenderJob } from '../asciidoc/job.js';
import type { Place } from '../core/finding.js';
import { folderOf, resolvePath } from '../core/paths.js';
import { mediaTypeOf } from './html/media-types.js';
import { SVG_LINK, svgSource } from './pdf/svg-file.js';

export interface ImageUse {
  readonly address: string;
  readonly place: Place;
  /** The checks report a missing image of a macro by themselves, but not one of a passthrough. */
  readonly isMacro: boolean;
  /** The format as a message names it, such as "The PDF". */
  readonly output: string;
}

/** An image for a format that carries its images. An SVG is in UTF-8, with the images that it shows embedded. */
export async function readImageFile(
  job: RenderJob,
  { address, place, isMacro, output }: ImageUse,
): Promise<{ bytes: Buffer; isSvg: boolean } | undefined> {
  const inline = decodeDataUri(address);
  if (inline) return { bytes: inline, isSvg: svgSource(inline) !== undefined };
  const image = await findImage(job, address);
  if (image.kind === 'remote') {
    const problem = `Galley fetches nothing, so ${output.replace(/^T/, 't')} lacks the image ${address}.`;
    job.report({ rule: 'format-unsupported', place, problem, advice: 'Add the image to the repository.' });
  }
  if (image.kind === 'absent' && !isMacro)
    job.onAbsentMedia({ noun: 'image', place, target: address, absence: image.absence });
  const bytes = image.kind === 'file' ? await job.files.bytes(image.path) : undefined;
  if (image.kind !== 'file' || !bytes) return undefined;
  const svg = svgSource(bytes);
  if (!svg) return { bytes, isSvg: false };
  return { bytes: Buffer.from(await embedLinkedImages(job, svg, folderOf(image.path))), isSvg: true };
}

async function embedLinkedImages(job: RenderJob, svg: string, folder: string): Promise<string> {
  const embedded = new Map<string, string>();
  for (const [, , address = ''] of svg.matchAll(SVG_LINK)) {
    const path = resolvePath(folder, address.replaceAll('%20', ' '));
    const bytes = path === undefined ? undefined : await job.files.bytes(path);
    if (path && bytes)
      embedded.set(address, `data:${mediaTypeOf(path, bytes)};base64,${bytes.toString('base64')}`);
  }
  return svg.replace(SVG_LINK, (_, start, address) => start + (embedded.get(address) ?? address));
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
