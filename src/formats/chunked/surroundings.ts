import { render as serialize } from 'dom-serializer';
import type { ParentNode } from 'domhandler';
import { parseHtml } from '../html/dom.js';
import type { Page } from '../html/page.js';
import { splitFooter, splitHeader } from './page-frame.js';

/** What the manual puts around every page's content. */
export interface Surroundings {
  /** All of it as one tree, whose links may be changed until `toHtml` is called. */
  readonly root: ParentNode;
  /** Asciidoctor's footer, the header docinfo, and the footer docinfo up to the end of the page. */
  toHtml(): { readonly footer: string; readonly before: string; readonly after: string };
}

const BODY = '<!--galley:body--><body>';
const CONTENT = '<!--galley:content-->';

/** The two docinfo files are parsed together, because the first may open an element that the second closes. */
export async function parseSurroundings(
  page: Page,
  rewriteUrls: (html: string) => Promise<string>,
): Promise<Surroundings> {
  const { own, end } = splitFooter(page.footer);
  const root = parseHtml(await rewriteUrls(own + BODY + splitHeader(page.header).docinfo + CONTENT + end));
  return {
    root,
    toHtml() {
      const html = serialize(root, { encodeEntities: 'utf8' });
      const [footer = '', before = '', after = ''] = html.split(new RegExp(`${BODY}|${CONTENT}`));
      return { footer, before, after: `${after.trimEnd()}\n</html>\n` };
    },
  };
}
