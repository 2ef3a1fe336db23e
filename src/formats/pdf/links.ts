import { type PdfContext, warn } from './context.js';
import { type Code, call } from './typst.js';
import { TOP } from './typst-document.js';

/** Typst refuses a longer address. */
const LONGEST_ADDRESS = 8000;

/** The target for an id, unless it has one already. */
export function anchor(id: string | null | undefined, { draft }: PdfContext): Code | undefined {
  return id && !id.includes(' ') && draft.claim(id) ? call('anchor', [id]) : undefined;
}

export function linked(address: string | undefined, body: Code, context: PdfContext): Code {
  if (!address) return body;
  if (address.startsWith('#')) {
    const id = address.slice(1) || TOP;
    context.draft.links.push({ id, node: context.node });
    return call('xref', [id, body]);
  }
  if (!/^\s*(?:javascript|data):/i.test(address) && Buffer.byteLength(address) < LONGEST_ADDRESS)
    return call('link', [address, body]);
  warn(context, {
    problem: `A PDF cannot link to "${address.slice(0, 40)}", so the link is plain text.`,
    advice: `Link to a web page.`,
  });
  return body;
}
