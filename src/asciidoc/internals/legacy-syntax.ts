// Repairs of faults that Asciidoctor.js has, and Ruby Asciidoctor has not, with syntax that older manuals use.
import { AbstractNode, Reader } from '@asciidoctor/core';

interface Substitutor extends AbstractNode {
  readonly passthroughs: { text: string }[];
  extractPassthroughs(text: string): string;
}

type LineFilter = (line: string) => unknown;

interface LineReader {
  readLinesUntil(options?: Record<string, unknown>, endsAt?: LineFilter | null): Promise<string[]>;
}

/** Asciidoctor's pattern for `++…++`, `+++…+++`, `$$…$$` and `pass:[…]`. */
const PASSTHROUGH =
  /(\\?\[[^[\]]+\])?\\{0,2}(\+\+\+?|\$\$).*?\2|\\?pass:(?:[a-z]+(?:,[a-z-]+)*)?\[(?:|.*?[^\\])\]/gs;
const STAND_IN_ATTRIBUTES = '[\0]';

const nodes = AbstractNode.prototype as Substitutor;
const { extractPassthroughs } = nodes;

/**
 * Under a two-line title, Asciidoctor.js prints "undefined" before each `++…++` that has no attribute list.
 * Such text is given an attribute list for the length of the call.
 */
nodes.extractPassthroughs = function (text) {
  if (!this.document.compatMode || !text.includes('++')) return extractPassthroughs.call(this, text);
  const known = this.passthroughs.length;
  const padded = text.replace(PASSTHROUGH, (match, attributes?: string, boundary?: string) =>
    boundary === '++' && !attributes ? STAND_IN_ATTRIBUTES + match : match,
  );
  const result = extractPassthroughs.call(this, padded);
  for (const passthrough of this.passthroughs.slice(known))
    passthrough.text = passthrough.text.replaceAll(STAND_IN_ATTRIBUTES, '');
  return result.replaceAll(STAND_IN_ATTRIBUTES, '');
};

const readers = Reader.prototype as unknown as LineReader;
const { readLinesUntil } = readers;

/**
 * Asciidoctor.js also takes `~~~~` for the delimiter of an open block, so an underline that is too long or too
 * short for its title opens a block that holds the rest of the manual. Here it stays in its paragraph.
 */
readers.readLinesUntil = function (options, endsAt) {
  const isParagraph = options?.break_on_blank_lines && options.break_on_list_continuation;
  if (!isParagraph) return readLinesUntil.call(this, options, endsAt);
  if (!endsAt) return readLinesUntil.call(this, options, isUsedContinuation);
  let previous = '';
  return readLinesUntil.call(this, options, (line) => {
    const isUnderline = isTildeUnderline(String(line), previous);
    previous = String(line);
    return !isUnderline && endsAt(line);
  });
};

/**
 * Within a list item, the parser turns each `+` into an empty String object. Asciidoctor.js does not end a `[verse]`
 * or `[source]` paragraph there, so the paragraph takes in the blocks after it.
 */
function isUsedContinuation(line: unknown): boolean {
  return line instanceof String && line.length === 0;
}

/** Exactly four tildes below a longer line are meant as a delimiter. */
function isTildeUnderline(line: string, above: string): boolean {
  return above !== '' && /^~{4,}$/.test(line) && (line.length > 4 || above.length <= 6);
}
