import {
  type AbstractNode,
  type Block,
  ConverterFactory,
  type Inline,
  type List,
  type Section,
} from '@asciidoctor/core';
import { getOrCreate } from '../../core/collections.js';
import { figureOf, formulaImage, svgDataUri } from '../../figures/figure.js';
import { parseHtml, wordsOf } from '../html/dom.js';
import { xmlText } from '../html/xml.js';
import { HTML_ONLY } from './inlines.js';

interface DefaultConverter {
  convert_inline_indexterm(node: Inline): Promise<string>;
  convert_inline_quoted(node: Inline): Promise<string>;
  convert_stem(node: Block): Promise<string>;
  convert_section(node: Section): Promise<string>;
  convert_dlist(node: List): Promise<string>;
}

/** Starts the placeholder of a passthrough, which is restored only where it stays in the text. */
const PASSTHROUGH = '\u0096';

const SITES: Readonly<Record<string, string>> = {
  youtube: 'https://www.youtube.com/watch?v=',
  vimeo: 'https://vimeo.com/',
};

/** Asciidoctor's converter, which the package does not export as a class, with the elements that it drops. */
export async function docbookConverter(): Promise<object> {
  const standard: DefaultConverter = await ConverterFactory.create('docbook5', {});
  const titleTerms = new Map<AbstractNode, Set<string>>();
  return Object.assign(Object.create(standard), {
    // A section's id and `<<Title>>` go by the converted title, so its index terms are added later.
    async convert_inline_indexterm(node: Inline): Promise<string> {
      const xml = await standard.convert_inline_indexterm(node);
      if (node.parent.context !== 'section' || xml.includes(PASSTHROUGH)) return xml;
      const end = xml.lastIndexOf('</indexterm>') + '</indexterm>'.length;
      getOrCreate(titleTerms, node.parent, () => new Set()).add(xml.slice(0, end));
      return xml.slice(end);
    },
    async convert_section(node: Section): Promise<string> {
      const terms = [...(titleTerms.get(node) ?? [])].join('');
      return (await standard.convert_section(node)).replace('</title>', (end) => terms + end);
    },
    async convert_dlist(node: List): Promise<string> {
      const xml = await standard.convert_dlist(node);
      return node.style === 'glossary'
        ? `<glosslist${idOf(node)}>\n${titleOf(node)}${xml}\n</glosslist>`
        : xml;
    },
    async convert_inline_quoted(node: Inline): Promise<string> {
      return withFormulaImage(await standard.convert_inline_quoted(node), node, 'inlinemediaobject');
    },
    async convert_stem(node: Block): Promise<string> {
      return withFormulaImage(await standard.convert_stem(node), node, 'mediaobject');
    },
    // Asciidoctor's own drops an abstract at the start of a table cell.
    convert_embedded: (node: Block): Promise<string> => node.content(),
    convert_audio: (node: Block): string => convertMedia(node, 'audio'),
    convert_video: (node: Block): string => convertMedia(node, 'video'),
    convert_inline_callout: ({ id, text }: Inline): string => (id ? `<co xml:id="${id}"/>` : `(${text})`),
    convert_pass: async (node: Block): Promise<string> =>
      anchorOf(node) + convertPassthrough((await node.content()) ?? ''),
    convert_page_break: (node: Block): string => `${anchorOf(node)}<simpara><?asciidoc-pagebreak?></simpara>`,
    convert_thematic_break: (node: Block): string => `${anchorOf(node)}<simpara><?asciidoc-hr?></simpara>`,
  });
}

/** Asciidoctor gives a formula's source, in `mathphrase`. It becomes the text alternative of the drawn formula. */
function withFormulaImage(xml: string, node: Block | Inline, name: string): string {
  const figure = figureOf(node);
  const [start, end] = [xml.lastIndexOf('<mathphrase>'), xml.lastIndexOf('</mathphrase>')];
  if (!figure || start < 0) return xml;
  const image = `<imageobject><imagedata fileref="${svgDataUri(formulaImage(figure))}" format="SVG"/></imageobject>`;
  const text = `<textobject><phrase>${xml.slice(start + '<mathphrase>'.length, end)}</phrase></textobject>`;
  return `${xml.slice(0, start)}<${name}>${image}${text}</${name}>${xml.slice(end + '</mathphrase>'.length)}`;
}

function idOf({ id }: AbstractNode): string {
  return id ? ` xml:id="${id}"` : '';
}

function titleOf(node: Block | List): string {
  return node.hasTitle() ? `<title>${node.title}</title>\n` : '';
}

function anchorOf({ id }: Block): string {
  return id ? `<anchor xml:id="${id}"/>` : '';
}

function convertMedia(node: Block, kind: string): string {
  const target: string = node.getAttribute('target');
  const site = Object.hasOwn(SITES, node.getAttribute('poster', ''))
    ? SITES[node.getAttribute('poster')]
    : '';
  const address = site ? site + target : node.mediaUri(target);
  const object = `<mediaobject><${kind}object><${kind}data fileref="${address}"/></${kind}object></mediaobject>`;
  const name = node.hasTitle() ? 'figure' : 'informalfigure';
  return `<${name}${idOf(node)}>
${titleOf(node)}${object}
</${name}>`;
}

/** DocBook passes through. Of HTML, the words are kept. */
function convertPassthrough(content: string): string {
  const tags = [...content.matchAll(/<([a-z]\w*)[\s/>]/gi)].map(([, name = '']) => name.toLowerCase());
  if (!tags.some((name) => HTML_ONLY.has(name))) return content;
  const spaced = content
    .replace(/<(script|style)\b.*?<\/\1>/gis, '')
    .replace(/<\/?(?:br|p|div|li|t[dh]|h\d)\b/gi, ' $&');
  const words = wordsOf(parseHtml(spaced));
  return words && `<simpara>${xmlText(words)}</simpara>`;
}
