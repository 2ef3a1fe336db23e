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
  /** What stands for a formula or an icon in plain text. Such an object takes the colour and size of the text. */
  readonly alt?: string;
  /** An anchor. */
  readonly unseen?: Code;
  readonly breaks?: 'line' | 'paragraph';
}

/** Running text. White space collapses as in a browser. */
export function renderText(pieces: readonly Piece[], context: PdfContext): Code {
  const parts: Code[] = [];
  let isAfterSpace = true;
  for (const piece of pieces) {
    if (piece.breaks) parts.push(call(piece.breaks === 'line' ? 'linebreak' : 'parbreak', []));
    const text = collapseSpaces(piece, isAfterSpace);
    if (text !== '' || piece.object || piece.unseen)
      parts.push(renderPiece(piece, breakLongWords(text, piece.traits, context), context));
    if (text !== '' || piece.object || piece.breaks)
      isAfterSpace = piece.breaks !== undefined || /[ \n]$/.test(text);
    context.draft.record(piece.breaks ? '\n' : text, context.node);
  }
  return sequence(parts);
}

export function renderPiece(piece: Piece, text: Code, context: PdfContext, token?: Style): Code {
  const { unseen, object, alt, traits } = piece;
  const unstyled = alt === undefined ? object : undefined;
  const body = unseen ?? unstyled ?? applyInlineStyles(object ?? text, traits, context, token);
  return linked(piece.address, body, context);
}

function collapseSpaces({ text, traits }: Piece, isAfterSpace: boolean): string {
  // The line end that follows a hard break is not a second one.
  if (traits.includes('.pre-wrap'))
    return printable(isAfterSpace ? text.replace(/^\n/, '') : text).replaceAll('\t', '    ');
  const collapsed = printable(text).replace(/[ \t\n]+/g, ' ');
  const trimmed = isAfterSpace ? collapsed.replace(/^ /, '') : collapsed;
  return traits.includes('.nowrap') ? trimmed.replaceAll(' ', '\u00a0') : trimmed;
}

/** Without the control characters, which have no glyph. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, '');
}
