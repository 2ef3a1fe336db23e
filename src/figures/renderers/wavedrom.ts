import { removeElement, textContent } from 'domutils';
import JSON5 from 'json5';
import wavedrom from 'wavedrom';
import dark from 'wavedrom/skins/dark.js';
import standard from 'wavedrom/skins/default.js';
import lowkey from 'wavedrom/skins/lowkey.js';
import narrow from 'wavedrom/skins/narrow.js';
import narrower from 'wavedrom/skins/narrower.js';
import narrowerer from 'wavedrom/skins/narrowerer.js';
import type { Drawing, DrawRequest, Failure } from '../drawing.js';
import { fitText } from '../measure-text.js';
import { escapeXml, findElements, parseSvg, toPicture } from '../svg.js';

const SKINS = { ...standard, ...dark, ...lowkey, ...narrow, ...narrower, ...narrowerer };

/** WaveDrom's own tools evaluate the source as JavaScript. Galley reads it as JSON5, so nothing in it can run. */
export function draw({ source }: DrawRequest): Drawing {
  let description: unknown;
  try {
    description = JSON5.parse(source.replace(/;\s*$/, ''));
  } catch (error) {
    return describeSyntaxError(error as SyntaxError & { lineNumber: number }, source);
  }
  if (!['signal', 'reg', 'assign'].some((key) => Object(description)[key]))
    return { failure: 'invalid', reason: 'it has no "signal", "reg" or "assign"' };
  // WaveDrom draws into the skin that it is given.
  const root = parseSvg(toXml(wavedrom.renderAny(0, description, structuredClone(SKINS))));
  if (!root) return { failure: 'unsupported', reason: 'the picture is empty' };

  // A skin defines every piece of a wave, which is most of the file.
  const used = new Set(findElements(root, 'use').map(({ attribs }) => attribs['xlink:href']));
  for (const piece of findElements(root, 'g')) {
    const isDefinition = piece.parent && 'name' in piece.parent && piece.parent.name === 'defs';
    if (isDefinition && !used.has(`#${piece.attribs.id}`)) removeElement(piece);
  }
  for (const text of findElements(root, 'text')) if (textContent(text) === '') removeElement(text);
  return toPicture(fitText(root));
}

function describeSyntaxError(
  { message, lineNumber }: SyntaxError & { lineNumber: number },
  source: string,
): Failure {
  const code = source.replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/.*|\/\*[\s\S]*?\*\//g, '""');
  // Calls, operators and gaps in an array are JavaScript, which may well be right.
  if (/\w\s*\(|=>|`|[\d")]\s*(?:[+*/|&]|<<|-\s)|\b0b[01]|[[,]\s*,|\bundefined\b|[{,]\s*\d+\s*:/.test(code))
    return { failure: 'unsupported', reason: 'Galley reads JSON5, and runs no JavaScript', line: lineNumber };
  return { failure: 'invalid', reason: message.replace(/^JSON5: | at \d+:\d+$/g, ''), line: lineNumber };
}

/** WaveDrom gives nested arrays of a name, attributes and children. Its text is partly escaped already. */
function toXml(node: unknown): string {
  if (!Array.isArray(node)) return String(node ?? '').replaceAll('<', '&lt;');
  const [name, ...rest] = node as unknown[];
  if (typeof name !== 'string' || !/^\w+$/.test(name)) return '';
  const hasAttributes = typeof rest[0] === 'object' && rest[0] !== null && !Array.isArray(rest[0]);
  const attributes = Object.entries(hasAttributes ? (rest.shift() as object) : {})
    .filter(([key, value]) => /^[\w:-]+$/.test(key) && value !== undefined)
    .map(([key, value]) => ` ${key}="${escapeXml([value].flat().join(' '))}"`);
  return `<${name}${attributes.join('')}>${rest.map(toXml).join('')}</${name}>`;
}
