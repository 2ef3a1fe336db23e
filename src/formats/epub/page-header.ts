import type { Element } from 'domhandler';
import { parseDocument } from 'htmlparser2';
import { elementsIn } from '../html/dom.js';

/** The elements of some HTML that pass a test, each with its `startIndex` and `endIndex` in the text. */
export function locateElements(html: string, test: (element: Element) => boolean): Element[] {
  return elementsIn(parseDocument(html, { withStartIndices: true, withEndIndices: true }), test);
}

/** Splits a page's header into the `<body>` tag with any docinfo, and the title with its details. */
export function splitHeader(header: string): { opening: string; title: string } {
  const divs = locateElements(header, ({ name }) => name === 'div');
  const end = divs.findLast(({ attribs }) => attribs.id === 'content')?.startIndex ?? header.length;
  const start = divs.find(({ attribs }) => attribs.id === 'header')?.startIndex ?? end;
  return { opening: header.slice(0, start), title: header.slice(start, end) };
}
