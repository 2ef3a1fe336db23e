import { type AbstractBlock, type AbstractNode, Html5Converter, type Inline } from '@asciidoctor/core';
import { escapeAttribute } from 'entities';
import { imageAddress } from '../../asciidoc/images.js';
import { applySubstitutions, rawTitleOf } from '../../asciidoc/internals/nodes.js';
import { type Figure, figureOf } from '../../figures/figure.js';

const IMAGE_ATTRIBUTES = ['width', 'height', 'pdfwidth', 'scaledwidth', 'scale', 'link'];
const ICON_ATTRIBUTES = ['size', 'set', 'rotate', 'flip', 'role', 'link'];

/**
 * A converter for the formats that walk the blocks themselves, in `convertDocument`. Inline content stays HTML
 * until `parseInline` reads it, and elements named `x-…` carry what HTML has no element for. The drawing of
 * each inline formula is added to `figures`, which `parseInline` must be given.
 */
export function inlineConverter(
  convertDocument: () => Promise<string>,
  figures: Figure[] = [],
): typeof Html5Converter {
  let isParsed = false;
  let notes = 0;

  // Ids and cross-references are made from titles while parsing, and must be the same as in HTML.
  // `convertTitle` converts such a title again.
  const isEarlyTitle = (node: Inline): boolean =>
    !isParsed && !['list_item', 'table_cell'].includes(node.parent.context);

  return class extends Html5Converter {
    override async convert(node: AbstractNode, transform?: string, options?: object): Promise<unknown> {
      if (node.isInline()) return super.convert(node, transform, options);
      // A cell with blocks in it is a document too, and is converted along with its table.
      if (node !== node.document || node.document.parentDocument) return '';
      isParsed = true;
      return convertDocument();
    }

    override async convert_inline_callout(node: Inline): Promise<string> {
      return `<x-callout>${node.text}</x-callout>`;
    }

    override async convert_inline_footnote(node: Inline): Promise<string> {
      if (isEarlyTitle(node)) return super.convert_inline_footnote(node);
      const name = node.id ?? node.target;
      // Lists and cells are converted first, so there a note of an earlier paragraph is known only by its name.
      const text = node.getAttribute('index') ? node.text : '';
      return `<x-note name="${name ? `named ${name}` : ++notes}">${text}</x-note>`;
    }

    override async convert_inline_indexterm(node: Inline): Promise<string> {
      if (isEarlyTitle(node)) return super.convert_inline_indexterm(node);
      const elements = (name: string, values: unknown): string[] =>
        [values ?? []].flat().map((value) => `<x-${name}>${value}</x-${name}>`);
      const isVisible = node.type === 'visible';
      const parts = [
        ...elements('key', isVisible ? node.text : node.getAttribute('terms')),
        ...elements('see', node.getAttribute('see')),
        ...elements('also', node.getAttribute('see-also')),
      ];
      return `<x-term>${parts.join('')}</x-term>${isVisible ? node.text : ''}`;
    }

    override async convert_inline_image(node: Inline): Promise<string> {
      if (isEarlyTitle(node) && node.type === 'icon') return super.convert_inline_image(node);
      const quoted = (text: string): string => text.replaceAll('"', '&quot;');
      const target = node.target ?? '';
      if (node.type === 'icon')
        return `<x-icon name="${quoted(target)}"${copyAttributes(node, ICON_ATTRIBUTES)}>${node.getAlt()}</x-icon>`;
      const sizes = copyAttributes(node, IMAGE_ATTRIBUTES);
      return `<img macro src="${quoted(imageAddress(node, target))}" alt="${quoted(node.getAlt())}"${sizes}>`;
    }

    override async convert_inline_menu(node: Inline): Promise<string> {
      const steps = ['menu', 'submenus', 'menuitem'].flatMap((name) => node.getAttribute(name) || []);
      return `<b>${steps.join('&#160;&#8250; ')}</b>`;
    }

    override async convert_inline_quoted(node: Inline): Promise<string> {
      const isFormula = node.type === 'asciimath' || node.type === 'latexmath';
      if (!isFormula) return super.convert_inline_quoted(node);
      const figure = figureOf(node);
      const index = figure ? ` figure="${figures.push(figure) - 1}"` : '';
      return `<x-formula notation="${node.type}"${index}>${node.text}</x-formula>`;
    }
  };
}

function copyAttributes(node: Inline, names: readonly string[]): string {
  return names
    .filter((name) => node.hasAttribute(name))
    .map((name) => ` ${name}="${escapeAttribute(String(node.getAttribute(name) ?? ''))}"`)
    .join('');
}

/** A node's title as HTML. The parser's copy lacks footnotes, index terms and icons, and knows no later section. */
export async function convertTitle(node: AbstractBlock): Promise<string> {
  const written = rawTitleOf(node) ?? '';
  return /\(\(|indexterm|footnote|icon:|<<|xref:/.test(written)
    ? substitute(written, node)
    : (node.title ?? '');
}

/** AsciiDoc as HTML, with the normal substitutions or the given ones. */
export function substitute(text: string, node: AbstractBlock, subs?: readonly string[]): Promise<string> {
  return applySubstitutions(node, text, subs);
}
