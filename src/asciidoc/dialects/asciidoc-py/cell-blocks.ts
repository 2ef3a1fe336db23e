import { fenceKind, openFence } from './fences.js';
import { underlinedLevel } from './titles.js';

/**
 * Repairs the delimiters and underlines within a table. Only its parser knows which cells hold blocks, so a line is
 * changed only where Asciidoctor could not read it as it is.
 */
export class CellBlocks {
  /** The delimiters of the open blocks, as they are written. */
  readonly #open: string[] = [];
  #above: readonly [string, string] = ['', ''];

  get isInVerbatimBlock(): boolean {
    const kind = fenceKind(this.#open.at(-1) ?? '');
    return kind !== undefined && openFence(kind, undefined).content === 'verbatim';
  }

  translate(line: string): string {
    const text = line.trimEnd();
    const [attributes, title] = this.#above;
    this.#above = [title, text];
    if (/\[(?:float|discrete)\b[^\]]*\]$/.test(attributes) && underlinedLevel(title, text) !== undefined)
      return text.charAt(0).repeat(Math.max(2, title.length));
    const kind = fenceKind(text);
    if (kind === undefined || kind === '```') return line;
    const closes = kind === fenceKind(this.#open.at(-1) ?? '');
    if (closes && (this.isInVerbatimBlock || !/^\[.*\]$/.test(title))) return this.#open.pop() ?? line;
    if (!this.isInVerbatimBlock) this.#open.push(text);
    return line;
  }
}
