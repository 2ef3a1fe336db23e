import { GalleyError } from '../core/errors.js';
import { chunked } from './chunked.js';
import { docbook } from './docbook.js';
import { dvi } from './dvi.js';
import { epub } from './epub.js';
import type { Format } from './format.js';
import { html } from './html.js';
import { htmlhelp } from './htmlhelp.js';
import { manpage } from './manpage.js';
import { odt } from './odt.js';
import { pdf } from './pdf.js';
import { ps } from './ps.js';
import { slides } from './slides.js';
import { tex } from './tex.js';
import { text } from './text.js';
import { xhtml } from './xhtml.js';

/** Every format. The configuration, its JSON Schema and the command line take their names from here. */
export const FORMATS = [
  html,
  xhtml,
  chunked,
  pdf,
  epub,
  docbook,
  text,
  slides,
  manpage,
  tex,
  dvi,
  ps,
  odt,
  htmlhelp,
] as const;

export const FORMAT_NAMES: readonly string[] = FORMATS.map(({ name }) => name);

/** The format of a manual that names none. Previews use it too, and links between manuals lead to its pages. */
export const DEFAULT_FORMAT: Format = html;

export function isFormat(name: string): boolean {
  return FORMAT_NAMES.includes(name);
}

export function formatNamed(name: string): Format {
  const format = FORMATS.find((candidate) => candidate.name === name);
  if (!format) throw new GalleyError(`There is no format "${name}".`);
  return format;
}
