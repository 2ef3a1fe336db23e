import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import type { Content, PrintDocument } from '../document/model.js';
import { readDocument } from '../document/read.js';
import { xmlText } from '../html/xml.js';
import { wordsOf } from '../inline/model.js';
import { zipDocument } from '../zip-document.js';
import { writeBlocks } from './blocks.js';
import { type OdtContext, OdtState, type PackageFile, paragraph } from './context.js';
import { writeInline } from './inline.js';
import { FONTS, writeStyles } from './styles.js';
import { ODF_VERSION, officeFile, tag, XML_DECLARATION } from './xml.js';

const MEDIA_TYPE = 'application/vnd.oasis.opendocument.text';

/** An OpenDocument text, for a reviewer to mark up in LibreOffice or Word. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const document = await readDocument(job, {
    backend: 'odt',
    output: 'The ODT file',
    attributes: { outfilesuffix: '.odt' },
  });
  const state = new OdtState(document);
  const context: OdtContext = {
    state,
    width: document.page.textWidth,
    indent: 0,
    textStyle: 'Text body',
    listDepth: 0,
  };
  const text = writeTitle(context) + writeBlocks(document.blocks, context);
  const body = tag('office:body', {}, tag('office:text', {}, `\n${text}`));
  const xml = (content: string): PackageFile => ({ mediaType: 'text/xml', bytes: Buffer.from(content) });
  const files = new Map([
    [
      'content.xml',
      xml(officeFile('office:document-content', [FONTS, state.writeAutomaticStyles(), body].join('\n'))),
    ],
    ['styles.xml', xml(writeStyles(document))],
    ['meta.xml', xml(writeMetadata(document))],
    ...state.files,
  ]);
  return { files: [{ path, bytes: zipPackage(files) }] };
}

function writeTitle(context: OdtContext): string {
  const { title, subtitle, authors, revision, isBook } = context.state.document;
  if (!title) return '';
  const write = (content: Content): string => writeInline(content, context);
  const lines: (readonly [style: string, xml: string])[] = [
    ['Title', write(title)],
    ...(subtitle ? [['Subtitle', write(subtitle)] as const] : []),
    ...authors.map(
      ({ name, email }) =>
        ['Author', [write(name), write(email)].filter(Boolean).join('<text:line-break/>')] as const,
    ),
    ...revision.map((part) => ['Date', write(part)] as const),
  ];
  // A book has a title page.
  const place = (index: number): Record<string, string> => ({
    ...(isBook && index === 0 && { 'fo:margin-top': '160pt', 'fo:margin-bottom': '18pt' }),
    ...(isBook && index === lines.length - 1 && { 'fo:break-after': 'page' }),
  });
  return lines.map(([style, xml], index) => paragraph(style, xml, context, place(index))).join('');
}

/** It has no date, so that the same sources give the same bytes. */
function writeMetadata({ title, authors, language, attributes }: PrintDocument): string {
  const fields = {
    'meta:generator': 'Galley',
    'dc:title': wordsOf(title ?? []),
    'dc:description': attributes.get('description'),
    'meta:initial-creator': authors.map(({ name }) => wordsOf(name)).join(', '),
    'dc:language': language,
  };
  const elements = Object.entries(fields).map(([name, value]) =>
    value ? tag(name, {}, xmlText(value)) : '',
  );
  return officeFile('office:document-meta', tag('office:meta', {}, elements.join('')));
}

function zipPackage(files: ReadonlyMap<string, PackageFile>): Buffer {
  const entries = [['/', { mediaType: MEDIA_TYPE }] as const, ...files].map(([name, { mediaType }]) =>
    tag('manifest:file-entry', {
      'manifest:full-path': name,
      'manifest:version': name.endsWith('/') ? ODF_VERSION : undefined,
      'manifest:media-type': mediaType,
    }),
  );
  const root = {
    'xmlns:manifest': 'urn:oasis:names:tc:opendocument:xmlns:manifest:1.0',
    'manifest:version': ODF_VERSION,
  };
  return zipDocument(MEDIA_TYPE, [
    [
      'META-INF/manifest.xml',
      Buffer.from(`${XML_DECLARATION}${tag('manifest:manifest', root, entries.join('\n'))}\n`),
    ],
    ...[...files].flatMap(([name, { bytes }]) => (bytes ? [[name, bytes] as const] : [])),
  ]);
}
