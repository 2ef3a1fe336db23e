import type { Element } from 'domhandler';
import { textContent } from 'domutils';
import { escapeText } from 'entities/escape';
import { parseDocument } from 'htmlparser2';
import { elementsIn } from '../html/dom.js';

// Takes apart what surrounds a manual's content. The parser only finds the places, and the text is cut there,
// because a docinfo file may open an element that another docinfo file closes.

interface Located {
  readonly element: Element;
  readonly start: number;
  readonly end: number;
}

function locate(html: string, test: (element: Element) => boolean): Located[] {
  const root = parseDocument(html, { withStartIndices: true, withEndIndices: true });
  return elementsIn(root, test).map((element) => ({
    element,
    start: element.startIndex ?? 0,
    end: (element.endIndex ?? 0) + 1,
  }));
}

/** Moves each style element into a file, which the pages then share. */
export function extractStyles(head: string, copies: Map<string, Buffer>): string {
  const isPlainStyle = ({ name, attribs }: Element): boolean =>
    name === 'style' && Object.entries(attribs).every((pair) => pair.join('=') === 'type=text/css');
  let result = '';
  let position = 0;
  for (const [index, { element, start, end }] of locate(head, isPlainStyle).entries()) {
    const file = `style-${index + 1}.css`;
    copies.set(file, Buffer.from(textContent(element).replace(/^\n/, '')));
    result += `${head.slice(position, start)}<link rel="stylesheet" href="${file}">`;
    position = end;
  }
  return result + head.slice(position);
}

/** Gives a function that returns the head with another title. */
export function titleReplacer(head: string): (title: string) => string {
  const [found] = locate(head, ({ name }) => name === 'title');
  if (!found) return () => head;
  return (title) =>
    `${head.slice(0, found.start)}<title>${escapeText(title)}</title>${head.slice(found.end)}`;
}

export function removeElements(html: string, test: (element: Element) => boolean): string {
  return locate(html, test).reduceRight(
    (rest, { start, end }) => rest.slice(0, start) + rest.slice(end).replace(/^\n/, ''),
    html,
  );
}

/** The start tag of the body with its line break, the header docinfo, and the title up to the start of the content. */
export function splitHeader(header: string): { bodyTag: string; docinfo: string; title: string } {
  const bodyEnd = header.indexOf('\n') + 1;
  const isFrame = ({ name, attribs }: Element): boolean =>
    name === 'div' && (attribs.id === 'header' || attribs.id === 'content');
  const titleStart = locate(header, isFrame)[0]?.start ?? header.length;
  return {
    bodyTag: header.slice(0, bodyEnd),
    docinfo: header.slice(bodyEnd, titleStart),
    title: header.slice(titleStart),
  };
}

/** Asciidoctor's own footer, and what follows it: the footer docinfo and the end of the page. */
export function splitFooter(footer: string): { own: string; end: string } {
  const [found] = locate(footer, ({ attribs, startIndex }) => attribs.id === 'footer' && startIndex === 0);
  const own = found && textContent(found.element).trim() ? `${footer.slice(0, found.end)}\n` : '';
  return { own, end: footer.slice(found?.end ?? 0).trimStart() };
}
