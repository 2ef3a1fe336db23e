import type { Document } from '@asciidoctor/core';
import { digest } from '../../core/digest.js';
import { directionOf, languageOf } from '../html/language.js';
import { mediaTypeOf } from '../html/media-types.js';
import { titleText } from '../html/titles.js';
import { xmlAttribute, xmlText } from '../html/xml.js';
import { zipDocument } from '../zip-document.js';

export const NAVIGATION = 'nav.xhtml';

export interface Publication {
  readonly document: Document;
  /** The manual's main file, which with the title makes the book's identifier. */
  readonly source: string;
  readonly title: string;
  /** YYYY-MM-DD. */
  readonly date: string;
  /** The chapters' files, in reading order. */
  readonly spine: readonly string[];
  readonly cover: string | undefined;
  readonly files: ReadonlyMap<string, Buffer>;
}

const CONTAINER = `<?xml version="1.0" encoding="UTF-8"?>
<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>
`;

export function zipPublication(publication: Publication): Buffer {
  const content = [['package.opf', Buffer.from(packageDocument(publication))] as const, ...publication.files];
  return zipDocument('application/epub+zip', [
    ['META-INF/container.xml', Buffer.from(CONTAINER)],
    ...content.map(([name, bytes]) => [`EPUB/${name}`, bytes] as const),
  ]);
}

function packageDocument(publication: Publication): string {
  const { document, spine, files, cover } = publication;
  const ids = new Map([...files.keys()].map((name, index) => [name, `item-${index + 1}`]));
  const items = [...files].map(([name, bytes]) => {
    const isPage = name.endsWith('.xhtml');
    const properties = Object.entries({
      nav: name === NAVIGATION,
      'cover-image': name === cover,
      svg: isPage && bytes.includes('<svg'),
      mathml: isPage && bytes.includes('<math'),
    }).flatMap(([property, holds]) => (holds ? [property] : []));
    const type = isPage ? 'application/xhtml+xml' : mediaTypeOf(name, bytes);
    const more = properties.length > 0 ? ` properties="${properties.join(' ')}"` : '';
    return `<item id="${ids.get(name)}" href="${xmlAttribute(name)}" media-type="${type}"${more}/>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id" xml:lang="${languageOf(document)}">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
${metadata(publication).join('\n')}
</metadata>
<manifest>
${items.join('\n')}
</manifest>
<spine${directionOf(document) === 'rtl' ? ' page-progression-direction="rtl"' : ''}>
${spine.map((name) => `<itemref idref="${ids.get(name)}"/>`).join('\n')}
</spine>
</package>
`;
}

function metadata({ document, source, title, date }: Publication): string[] {
  const attribute = (name: string): string => titleText(String(document.getAttribute(name, '')));
  const terms = [
    ['title', title || source],
    ['language', languageOf(document)],
    ...document.authors().map(({ name }) => ['creator', titleText(name)]),
    ['description', attribute('description')],
    ['publisher', attribute('publisher') || attribute('orgname')],
    ['rights', attribute('copyright')],
    ...attribute('keywords')
      .split(',')
      .map((keyword) => ['subject', keyword.trim()]),
  ];
  return [
    `<dc:identifier id="id">${xmlText(identifierOf(attribute('uuid'), digest(source, title)))}</dc:identifier>`,
    ...terms.flatMap(([term, value]) => (value ? [`<dc:${term}>${xmlText(value)}</dc:${term}>`] : [])),
    `<meta property="dcterms:modified">${date}T00:00:00Z</meta>`,
  ];
}

/** The same from one edition to the next, so that a reader's library replaces the old one. */
function identifierOf(given: string, hex: string): string {
  if (given) return /^[\da-f]{8}-[\da-f-]{27}$/i.test(given) ? `urn:uuid:${given}` : given;
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12})$/, 'urn:uuid:$1-$2-5$3-8$4-$5');
}
