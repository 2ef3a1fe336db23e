import { xmlAttribute } from '../html/xml.js';

export type Attributes = Readonly<Record<string, string | number | undefined>>;

const NAMESPACES = {
  office: 'urn:oasis:names:tc:opendocument:xmlns:office:1.0',
  style: 'urn:oasis:names:tc:opendocument:xmlns:style:1.0',
  text: 'urn:oasis:names:tc:opendocument:xmlns:text:1.0',
  table: 'urn:oasis:names:tc:opendocument:xmlns:table:1.0',
  draw: 'urn:oasis:names:tc:opendocument:xmlns:drawing:1.0',
  meta: 'urn:oasis:names:tc:opendocument:xmlns:meta:1.0',
  fo: 'urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0',
  svg: 'urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0',
  xlink: 'http://www.w3.org/1999/xlink',
  dc: 'http://purl.org/dc/elements/1.1/',
};

export const ODF_VERSION = '1.2';
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** `content` must be XML already. An attribute that is undefined is left out. */
export function tag(name: string, attributes: Attributes = {}, content = ''): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? '' : ` ${key}="${xmlAttribute(String(value))}"`))
    .join('');
  return content === '' ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

/** One of the XML files of the package. */
export function officeFile(root: string, content: string): string {
  const namespaces = Object.entries(NAMESPACES).map(([prefix, uri]) => [`xmlns:${prefix}`, uri]);
  return `${XML_DECLARATION}${tag(root, { ...Object.fromEntries(namespaces), 'office:version': ODF_VERSION }, `\n${content}\n`)}\n`;
}

export function points(length: number): string {
  return `${Number(length.toFixed(2))}pt`;
}

/** The name by which the XML refers to a style. Readers see the name with its spaces. */
export function styleName(name: string): string {
  return name.replaceAll(' ', '_20_');
}
