// Images and formulas. Each is a file of the package, shown in a frame that flows with the text.
import { digest } from '../../core/digest.js';
import { FORMULA_FONT_SIZE } from '../../figures/drawing.js';
import { formulaImage, withRootAttributes } from '../../figures/figure.js';
import { wantedWidth } from '../document/images.js';
import { mediaTypeOf } from '../html/media-types.js';
import { xmlText } from '../html/xml.js';
import type { Formula, MacroAttributes } from '../inline/model.js';
import type { OdtContext } from './context.js';
import { points, tag, XML_DECLARATION } from './xml.js';

const EMBEDDED = { 'xlink:type': 'simple', 'xlink:show': 'embed', 'xlink:actuate': 'onLoad' };
const SHARPNESS = 4;

export function writeImage(attributes: MacroAttributes, context: OdtContext): string {
  const { src = '', alt = '' } = attributes;
  const { images, page } = context.state.document;
  const image = images.get(src);
  if (!image) return xmlText(`[${alt}]`);
  const room = context.width - context.indent;
  const wanted = wantedWidth(image, attributes);
  const ratio = image.height / image.width;
  const highest = 0.85 * (page.paper.height - page.margins.top - page.margins.bottom);
  const width = Math.min('share' in wanted ? wanted.share * room : wanted.points, room, highest / ratio);
  const content = addPicture(image.bytes, image.type, context);
  return frame('Graphics', { width, height: width * ratio }, content, alt, context);
}

/** A formula that a word processor can edit, with its picture for one that cannot. Undefined if it was not drawn. */
export function writeFormula({ figure, source }: Formula, context: OdtContext): string | undefined {
  if (!figure) return undefined;
  const { state } = context;
  const room = context.width - context.indent;
  const fullScale = state.document.page.fontSize / FORMULA_FONT_SIZE;
  const pixels = figure.spansLine ? Math.max(figure.width, room / fullScale) : figure.width;
  const scale = Math.min(fullScale, room / pixels);
  const size = { width: pixels * scale, height: figure.height * scale };
  // LibreOffice may turn the picture into pixels, as many as the file says. One that spans the line cannot be scaled.
  const enlarged = { width: String(SHARPNESS * figure.width), height: String(SHARPNESS * figure.height) };
  const svg = figure.spansLine ? formulaImage(figure, pixels) : withRootAttributes(figure.svg, enlarged);
  const picture = addPicture(Buffer.from(svg), 'svg', context);
  // LibreOffice cannot read the number of an equation from MathML.
  if (!figure.mathml || figure.spansLine) return frame('Formula', size, picture, source, context);
  const folder = state.nextName('Object');
  state.files.set(`${folder}/`, { mediaType: 'application/vnd.oasis.opendocument.formula' });
  const mathml = figure.mathml.replace(/ data-[\w-]+="[^"]*"/g, '');
  state.files.set(`${folder}/content.xml`, {
    mediaType: 'text/xml',
    bytes: Buffer.from(XML_DECLARATION + mathml),
  });
  const object = tag('draw:object', { 'xlink:href': `./${folder}`, ...EMBEDDED });
  return frame('Formula', size, object + picture, source, context);
}

function addPicture(bytes: Buffer, type: string, { state }: OdtContext): string {
  const path = `Pictures/${digest(bytes.toString('latin1'))}.${type}`;
  state.files.set(path, { mediaType: mediaTypeOf(path, bytes), bytes });
  return tag('draw:image', { 'xlink:href': path, ...EMBEDDED });
}

function frame(
  style: string,
  { width, height }: { width: number; height: number },
  content: string,
  description: string,
  { state }: OdtContext,
): string {
  const attributes = {
    'draw:style-name': style,
    'draw:name': state.nextName(style === 'Formula' ? 'Formula' : 'Image'),
    'text:anchor-type': 'as-char',
    'svg:width': points(Math.max(width, 0.5)),
    'svg:height': points(Math.max(height, 0.5)),
  };
  return tag('draw:frame', attributes, content + (description && tag('svg:desc', {}, xmlText(description))));
}
