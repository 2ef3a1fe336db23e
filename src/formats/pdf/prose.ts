import type { Style } from '../../highlight/themes.js';
import type { PdfContext } from './context.js';
import { applyInlineStyles, type InlineStyle } from './inline-style.js';
import { linked } from './links.js';
import { type Code, call, sequence } from './typst.js';
import { breakLongWords } from './word-breaks.js';

/** A stretch of text with one look, or else one of the three things that are not text. */
export interface Piece {
  readonly text: string;
  readonly traits: readonly InlineStyle[];
  readonly address?: string | undefined;
  /** A callout, the mark of a footnote, or an image. */
  readonly object?: Code;
  /** An anchor. */
  readonly unseen?: Code;
  readonly breaks?: 'line' | 'paragraph';
}

/** Chinese and Japanese put no space between words, so a line end within them is none either. */
const IDEOGRAPHIC_LINE_END =
  /(?<=[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\uff00-\uff60])\n(?=[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}])/gu;

/** Running text. White space collapses as in a browser. */
export function renderText(pieces: readonly Piece[], scope: PdfContext): Code {
  const parts: Code[] = [];
  let isAfterSpace = true;
  for (const piece of pieces) {
    if (piece.breaks) parts.push(call(piece.breaks === 'line' ? 'linebreak' : 'parbreak', []));
    const text = spaced(piece, isAfterSpace);
    if (text !== '' || piece.object || piece.unseen)
      parts.push(renderPiece(piece, breakLongWords(text, piece.traits, scope), scope));
    if (text !== '' || piece.object || piece.breaks)
      isAfterSpace = piece.breaks !== undefined || /[ \n]$/.test(text);
    scope.draft.record(piece.breaks ? '\n' : text, scope.node);
  }
  return sequence(parts);
}

export function renderPiece(piece: Piece, text: Code, scope: PdfContext, token?: Style): Code {
  const body = piece.unseen ?? piece.object ?? applyInlineStyles(text, piece.traits, scope.theme, token);
  return linked(piece.address, body, scope);
}

function spaced({ text, traits }: Piece, isAfterSpace: boolean): string {
  // The line end that follows a hard break is not a second one.
  if (traits.includes('.pre-wrap'))
    return printable(isAfterSpace ? text.replace(/^\n/, '') : text).replaceAll('\t', '    ');
  const collapsed = printable(text)
    .replace(IDEOGRAPHIC_LINE_END, '')
    .replace(/[ \t\n]+/g, ' ');
  const trimmed = isAfterSpace ? collapsed.replace(/^ /, '') : collapsed;
  return traits.includes('.nowrap') ? trimmed.replaceAll(' ', '\u00a0') : trimmed;
}

/** Less the control characters, which have no glyph. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, '');
}
