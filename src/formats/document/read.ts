import type { Document } from '@asciidoctor/core';
import type { ApiAttributes } from '../../asciidoc/attributes.js';
import { plainText } from '../../asciidoc/inspect/markup.js';
import type { RenderJob } from '../../asciidoc/job.js';
import { loadManual } from '../../asciidoc/load.js';
import type { Figure } from '../../figures/figure.js';
import { openHighlighter } from '../../highlight/highlighter.js';
import { languageOf } from '../html/language.js';
import { convertTitle, inlineConverter, substitute } from '../inline/converter.js';
import { attributeOf } from '../node-attributes.js';
import { pageSetup } from '../pdf/page-setup.js';
import { contentsAt, readBlocks } from './blocks.js';
import { readContent } from './content.js';
import { type ReadContext, readId } from './context.js';
import { loadImages } from './images.js';
import type { Block, Content, PrintDocument } from './model.js';

type Header = Pick<PrintDocument, 'title' | 'subtitle' | 'authors' | 'revision'>;

export interface ReadOptions {
  /** What `{backend}` says. */
  readonly backend: string;
  /** The format as a message names it, such as "The ODT file". */
  readonly output: string;
  readonly attributes: ApiAttributes;
}

export async function readDocument(job: RenderJob, options: ReadOptions): Promise<PrintDocument> {
  const figures: Figure[] = [];
  let header: Header = { title: undefined, subtitle: undefined, authors: [], revision: [] };
  let blocks: Block[] = [];
  const converter = inlineConverter(async () => {
    header = await readHeader(document, context);
    const front = [...topAnchor(document, context), ...contentsAt('auto', document, context)];
    blocks = [
      ...front,
      ...readNameSection(document, context),
      ...(await readBlocks(document.blocks, context)),
    ];
    return context.markup.join('\n');
  }, figures);
  // As with a2x, there is a table of contents unless the manual turns it off.
  const attributes = { toc: '@', ...options.attributes };
  const loaded = await loadManual(job, { backend: options.backend, converter, attributes });
  const { document } = loaded;
  const context: ReadContext = {
    job,
    loaded,
    highlighter: await openHighlighter(job, document),
    output: options.output,
    figures,
    markup: [],
    ids: new Set(),
    footnotes: new Map(),
    terms: [],
    imageUses: new Map(),
    readBlocks: (nodes) => readBlocks(nodes, context),
  };
  const settings = {
    isBook: document.doctype === 'book',
    language: languageOf(document),
    // The PDF reports a bad size or margin.
    page: pageSetup(document, job.config.pdf, () => undefined),
    attributes: new Map(
      Object.entries(document.attributes).map(([name, value]) => [name, plainText(String(value))]),
    ),
  };
  await loaded.convert();
  const { ids, footnotes, terms } = context;
  return { ...header, ...settings, blocks, ids, footnotes, terms, images: await loadImages(context) };
}

async function readHeader(document: Document, context: ReadContext): Promise<Header> {
  const value = (name: string): string | undefined => attributeOf(document, name);
  const read = (html: string | undefined): Content => readContent(html, document, context);
  if (!document.hasHeader() || document.isNotitle())
    return { title: undefined, subtitle: undefined, authors: [], revision: [] };
  const whole = await convertTitle(document.header);
  const separator = `${value('title-separator') ?? ':'} `;
  const cut = separator === ' ' ? -1 : whole.lastIndexOf(separator);
  const authors = [];
  for (const { name, email } of document.authors()) {
    authors.push({
      name: read(await substitute(name ?? '', document, ['replacements'])),
      email: read(await substitute(email ?? '', document, ['macros'])),
    });
  }
  const version = value('revnumber') && `${value('version-label') ?? ''} ${value('revnumber')}`;
  return {
    title: read(cut < 0 ? whole : whole.slice(0, cut)),
    subtitle: cut < 0 ? undefined : read(whole.slice(cut + separator.length)),
    authors,
    revision: [version, value('revdate'), value('revremark')].filter(Boolean).map(read),
  };
}

function topAnchor(document: Document, context: ReadContext): Block[] {
  const id = readId(document, context);
  return id ? [{ kind: 'paragraph', content: [], id }] : [];
}

/** The parser takes this section out of a man page, and leaves its words in attributes. */
function readNameSection(document: Document, context: ReadContext): Block[] {
  const purpose = attributeOf(document, 'manpurpose');
  if (document.doctype !== 'manpage' || purpose === undefined) return [];
  const names = [document.getAttribute('mannames') ?? document.getAttribute('manname')].flat().join(', ');
  const id = attributeOf(document, 'manname-id');
  if (id) context.ids.add(id);
  const title = readContent(attributeOf(document, 'manname-title') ?? 'Name', document, context);
  return [
    { kind: 'section', level: 1, name: 'section', label: '', number: undefined, title, id },
    { kind: 'paragraph', content: readContent(`${names} &#8211; ${purpose}`, document, context) },
  ];
}
