import { parseLength } from '../../config/paper.js';
import type { PdfContext } from './context.js';
import { linked } from './links.js';
import { type Code, call, length, type Value } from './typst.js';

/** The attributes of an image macro, or of an `<img>`. `src`, `macro` and `attribute` are as in `Picture`. */
export type ImageAttributes = Readonly<Record<string, string | undefined>>;

/** The number by which the template finds the image. `pictures.ts` reads the files once all are known. */
export function pictureNumber(
  { src = '', macro, attribute }: ImageAttributes,
  { draft, node }: PdfContext,
): number {
  return draft.pictures.push({ node, address: src, isMacro: macro !== undefined, attribute }) - 1;
}

export function blockImage(attributes: ImageAttributes, context: PdfContext, room?: Code): Code {
  const image = call('picture', sourceAndAlt(attributes, context), { ...sizeOf(attributes, context), room });
  return linked(attributes.link === 'self' ? undefined : attributes.link, image, context);
}

export function inlineImage(attributes: ImageAttributes, context: PdfContext): Code {
  const image = call('inline-picture', sourceAndAlt(attributes, context), sizeOf(attributes, context));
  return linked(attributes.link === 'self' ? undefined : attributes.link, image, context);
}

function sourceAndAlt(attributes: ImageAttributes, context: PdfContext): Value[] {
  return [pictureNumber(attributes, context), attributes.alt ?? ''];
}

/** The first that is given counts, in asciidoctor-pdf's order. */
function sizeOf(attributes: ImageAttributes, context: PdfContext): Record<string, Value> {
  const { pdfwidth = '', scale = '', scaledwidth = '', width = '', height = '' } = attributes;
  const own = widthOf(pdfwidth, 'pt', context);
  if (own) return { width: own };
  if (Number.parseFloat(scale) > 0) return { scale: Math.min(Number.parseFloat(scale), 10_000) / 100 };
  const general =
    widthOf(scaledwidth.replace(/^[\d.]+$/, '$&%'), 'pt', context) ?? widthOf(width, 'px', context);
  if (general) return { width: general };
  const points = parseLength(height, 'px');
  return points ? { height: length(points, 'pt') } : {};
}

function widthOf(written: string, unit: 'pt' | 'px', { page }: PdfContext): Code | undefined {
  const [, share, of] = /^(\d{1,4}(?:\.\d+)?)(%|vw)$/.exec(written) ?? [];
  if (of === '%') return length(Number(share), '%');
  const points = of === 'vw' ? (Number(share) * page.paper.width) / 100 : parseLength(written, unit);
  return points ? length(points, 'pt') : undefined;
}
