import {
  type AbstractBlock,
  type Block,
  type Document,
  Html5Converter,
  type Inline,
  type ListItem,
  type Section,
} from '@asciidoctor/core';
import { escapeUTF8 } from 'entities/escape';
import { findImage, imageAddress } from './images.js';
import { plainText } from './inspect/markup.js';
import type { RenderJob } from './job.js';

/**
 * Converts a manual section by section, for comparing what readers see. It leaves out whatever changes only
 * because something else did: the contents, and the numbers of sections, captions and footnotes.
 */
export class SectionConverter extends Html5Converter {
  /** The HTML of the document and of each section, without that of the sections inside it. */
  readonly own = new Map<Document | Section, string>();
  readonly pictures: { node: AbstractBlock | Inline; path: string; id: string }[] = [];
  readonly #job: RenderJob;

  constructor(job: RenderJob) {
    super('html5');
    this.#job = job;
  }

  override async convert_document(node: Document): Promise<string> {
    this.own.set(node, '');
    const { revnumber, revdate, revremark, authors } = node.attributes;
    const title = node.hasHeader() ? `<h1>${node.header.title}</h1>` : '';
    const details = [authors, revnumber, revdate, revremark].map((detail) =>
      detail ? `<p>${detail}</p>` : '',
    );
    const docinfo = [await node.docinfo('header'), await node.docinfo('footer')];
    this.own.set(node, [title, ...details, await node.content(), ...docinfo].join('\n'));
    const toc = node.hasAttribute('toc') ? '<div id="toc"></div>' : '';
    return [`<div id="header"></div><div id="content"></div>${toc}`, ...this.own.values()].join('\n');
  }

  override async convert_section(node: Section): Promise<string> {
    const id = node.id ? ` id="${node.id}"` : '';
    // A section inside a table cell is part of that table.
    if (node.document.isNested()) return `<h2${id}>${node.title}</h2>\n${await node.content()}`;
    this.own.set(node, '');
    this.own.set(node, `<h2${id}>${node.title}</h2>\n${await node.content()}`);
    return '';
  }

  override async convert_admonition(node: AbstractBlock): Promise<string> {
    const id = node.id ? ` id="${node.id}"` : '';
    const title = node.hasTitle() ? `${node.title}<br>` : '';
    // The label goes before the first words, and not on a line of its own.
    const content = String(await node.content()).replace(/^<div class="paragraph">\s*<p>/, '');
    return `<div${id}>${node.getAttribute('textlabel')}: ${title}${content}</div>`;
  }

  override async convert_literal(node: Block): Promise<string> {
    return (await super.convert_literal(node)) + diagramIncludes(node);
  }

  override async convert_listing(node: Block): Promise<string> {
    return (await super.convert_listing(node)) + diagramIncludes(node);
  }

  override async convert_colist(node: AbstractBlock): Promise<string> {
    const items: string[] = [];
    for (const [index, item] of (node.blocks as ListItem[]).entries())
      items.push(`<div>(${index + 1}) ${item.text}${item.hasBlocks() ? await item.content() : ''}</div>`);
    return `<div${node.id ? ` id="${node.id}"` : ''}><p>${node.title ?? ''}</p>${items.join('\n')}</div>`;
  }

  override async convert_inline_callout(node: Inline): Promise<string> {
    return `(${node.text})`;
  }

  override async convert_outline(): Promise<string> {
    return '';
  }

  override async convert_inline_footnote(node: Inline): Promise<string> {
    return node.type === 'xref' ? '' : ` [${node.text}]`;
  }

  override async convert_image(node: AbstractBlock): Promise<string> {
    const id = node.id ? ` id="${node.id}"` : '';
    return `<p${id}>${await this.#describeImage(node, node.attributes.target)}</p><p>${node.title ?? ''}</p>`;
  }

  override async convert_inline_image(node: Inline): Promise<string> {
    return node.type === 'icon' ? `[${node.target}]` : this.#describeImage(node, String(node.target));
  }

  /** The id makes a picture that was redrawn under the same name a change. */
  async #describeImage(node: AbstractBlock | Inline, target: string): Promise<string> {
    const image = await findImage(this.#job, imageAddress(node, target));
    if (image.kind !== 'file') return `[image ${target}]`;
    this.pictures.push({ node, path: image.path, id: image.id });
    return `[image ${target}, version ${image.id.slice(0, 7)}]`;
  }
}

/** A change to a file that a diagram includes is a change to the diagram. */
function diagramIncludes(node: Block): string {
  const text: unknown = node.attributes['diagram-includes'];
  return typeof text === 'string' ? `<pre>${escapeUTF8(text)}</pre>` : '';
}

const BLOCK_TAG = /<\/?(?:p|div|h\d|li|d[dt]|tr|br|hr|table|caption|blockquote|summary)\b[^>]*>/g;

const MARKS = { strong: '*', em: '_', code: '`' } as const;

/** The text of converted HTML: a line for each paragraph, item, table row and line of code. */
export function readerText(html: string): string {
  const lines = html
    .replace(/<(script|style)\b.*?<\/\1>|<!--.*?-->/gs, '')
    .replace(/(?<=class="title">)\p{L}+ (?:\d+|[A-Z])\. /gu, '')
    .split(/<pre\b[^>]*>(.*?)<\/pre>/s)
    .flatMap((part, index) => (index % 2 ? plainText(part).split('\n') : proseLines(part)));
  return lines.map((line) => line.trimEnd()).join('\n');
}

function proseLines(html: string): string[] {
  const flat = html
    .replace(/[ \t\r\n]{2,}|[\t\r\n]/g, ' ')
    .replace(/<\/p><\/t[dh]> (?=<t[dh]\b)|<\/t[dh]> (?=<t[dh]\b)/g, ' | ')
    .replace(/<p class="tableblock">/g, '')

    .replace(/<a href="([^"#][^"]*)"(?![^>]*class="bare)[^>]*>(.*?)<\/a>/g, '$2 ($1)')
    .replace(/<\/?(strong|em|code)>/g, (_, tag: keyof typeof MARKS) => MARKS[tag]);
  return plainText(flat.replace(BLOCK_TAG, '\n'))
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '');
}
