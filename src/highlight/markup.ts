import type { CodeLine } from './highlighter.js';
import type { Piece, Run } from './lines.js';

// Lays tokens over the HTML that Asciidoctor made of a block. Spans are added, and nothing is moved, split
// or spelt anew: an HTML parser would do all three to what passthroughs leave in a block.

interface HtmlPiece extends Piece {
  /** What to write, where that is not the text itself: a tag, a callout or a character reference. */
  readonly html?: string;
  /** 1 for a tag that opens an element, -1 for one that closes it. */
  readonly nesting?: number;
}

/** Text in a block that is not its code: a callout's number, plain or behind an icon, and a footnote's mark. */
const CALLOUT_OR_FOOTNOTE =
  /(?:<i class="conum" data-value="\d+"><\/i><b>|<b class="conum">)\(\d+\)<\/b>|<sup class="footnote[^<>\n]*>\[(?:<a [^<>\n]*>)?[^<>\n]*(?:<\/a>)?\]<\/sup>/;
/** Passed-through elements that cannot hold a span. */
const OPAQUE = /<!--[\s\S]*?(?:-->|$)|<(script|style|textarea|title|svg|math|select)\b[\s\S]*?(?:<\/\1>|$)/;
const TAG = /<[A-Za-z/!?](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*(?:>|$)/;
const REFERENCE = /&(?:#\d+;?|#[xX][\dA-Fa-f]+;?|[A-Za-z][A-Za-z\d]*;|(?:lt|gt|amp|quot|nbsp|copy|reg)\b)/;
const MARKUP = new RegExp(
  [CALLOUT_OR_FOOTNOTE, OPAQUE, TAG, REFERENCE].map(({ source }) => `(?:${source})`).join('|'),
  'g',
);

const VOID_TAG = /^<(?:[!?]|(?:br|img|wbr|hr|input)\b)|\/>$/i;
const CHARACTERS: Readonly<Record<string, string>> = {
  '&lt;': '<',
  '&gt;': '>',
  '&amp;': '&',
  '&quot;': '"',
};

export function toPieces(html: string): HtmlPiece[] {
  const pieces: HtmlPiece[] = [];
  let position = 0;
  for (const { 0: markup, index } of html.matchAll(MARKUP)) {
    if (index > position) pieces.push({ text: html.slice(position, index) });
    const isReference = markup.startsWith('&');
    pieces.push(
      isReference
        ? { text: characterOf(markup), html: markup }
        : { text: '', html: markup, nesting: nestingOf(markup) },
    );
    position = index + markup.length;
  }
  if (position < html.length) pieces.push({ text: html.slice(position) });
  return pieces;
}

/** One unit of text, so that no token or line can end inside a reference. Only ASCII matters to a grammar. */
function characterOf(reference: string): string {
  const code = Number(reference.replace(/^&#|;$/g, '').replace(/^x/i, '0x'));
  return CHARACTERS[reference] ?? (code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '\ufffd');
}

function nestingOf(markup: string): number {
  if (markup.startsWith('</')) return -1;
  return VOID_TAG.test(markup) || markup.includes('</') ? 0 : 1;
}

export function toHtml(lines: readonly CodeLine<HtmlPiece>[]): string {
  return lines.map(lineToHtml).join('\n');
}

function lineToHtml({ number, highlighted, runs }: CodeLine<HtmlPiece>): string {
  const gutter = number === undefined ? '' : span('line-number', '');
  if (!highlighted) return gutter + runsToHtml(runs, (text) => text);
  if (isBalanced(runs)) return span('line-highlight', gutter + runsToHtml(runs, (text) => text));
  // A mark runs into or out of this line, so no one element can hold it.
  return gutter + runsToHtml(runs, (text) => span('line-highlight-part', text));
}

function runsToHtml(runs: readonly Run<HtmlPiece>[], wrap: (html: string) => string): string {
  let html = '';
  let pending = '';
  for (const [index, { text, piece, kind }] of runs.entries()) {
    if (!text) {
      html += piece.html;
      continue;
    }
    pending += piece.html ?? text;
    const next = runs[index + 1];
    if (next?.text && next.kind === kind) continue;
    html += wrap(kind ? span(`token ${kind}`, pending) : pending);
    pending = '';
  }
  return html;
}

function isBalanced(runs: readonly Run<HtmlPiece>[]): boolean {
  let depth = 0;
  for (const { piece } of runs) {
    depth += piece.nesting ?? 0;
    if (depth < 0) return false;
  }
  return depth === 0;
}

function span(className: string, html: string): string {
  return `<span class="${className}">${html}</span>`;
}
