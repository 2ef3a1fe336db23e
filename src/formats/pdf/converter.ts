import { type AbstractNode, Html5Converter, type Inline } from '@asciidoctor/core';
import { escapeAttribute } from 'entities';
import { imageAddress } from '../../asciidoc/images.js';
import { attributeOf } from './context.js';

const IMAGE_ATTRIBUTES = ['width', 'height', 'pdfwidth', 'scaledwidth', 'scale', 'link'];

/**
 * Asciidoctor substitutes inline markup within strings, so inline content stays HTML until `pieces.ts` reads it.
 * Elements named `x-…` carry what HTML has no words for. Blocks are left to `setDocument`.
 */
export function pdfConverter(setDocument: () => Promise<string>): typeof Html5Converter {
  let isParsed = false;
  let notes = 0;

  // Ids and cross-references are made from titles while parsing, and must be the same as in HTML.
  // `titleOf` converts such a title again.
  const isEarlyTitle = (node: Inline): boolean =>
    !isParsed && !['list_item', 'table_cell'].includes(node.parent.context);

  return class extends Html5Converter {
    override async convert(node: AbstractNode, transform?: string, options?: object): Promise<unknown> {
      if (node.isInline()) return super.convert(node, transform, options);
      // A cell with blocks in it is a document too, and is set along with its table.
      if (node !== node.document || node.document.parentDocument) return '';
      isParsed = true;
      return setDocument();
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
      if (node.type === 'icon') return `<x-icon>${node.getAlt()}</x-icon>`;
      const sizes = IMAGE_ATTRIBUTES.filter((name) => node.hasAttribute(name)).map(
        (name) => ` ${name}="${escapeAttribute(attributeOf(node, name) ?? '')}"`,
      );
      const quoted = (text: string): string => text.replaceAll('"', '&quot;');
      return `<img macro src="${quoted(imageAddress(node, node.target ?? ''))}" alt="${quoted(node.getAlt())}"${sizes.join('')}>`;
    }

    override async convert_inline_menu(node: Inline): Promise<string> {
      const steps = ['menu', 'submenus', 'menuitem'].flatMap((name) => node.getAttribute(name) || []);
      return `<b>${steps.join('&#160;&#8250; ')}</b>`;
    }

    override async convert_inline_quoted(node: Inline): Promise<string> {
      const isFormula = node.type === 'asciimath' || node.type === 'latexmath';
      return isFormula ? `<x-formula>${node.text}</x-formula>` : super.convert_inline_quoted(node);
    }
  };
}
