// Follows the block structure of a file as AsciiDoc.py reads it, and rewrites what Asciidoctor would read otherwise.
// Conditional lines are passed over, since only the parser knows which of them hold.
import type { SourceLine } from '../../source-line.js';
import { checkEntry, equivalentEntries, readConfigurationEntry } from './attribute-entries.js';
import { readAttributeList, styleOf, translateAttributeList } from './attribute-lists.js';
import { translateBlockMacro } from './block-macros.js';
import { CellBlocks } from './cell-blocks.js';
import { readDirective } from './directives.js';
import { type Fence, fenceKind, isVerbatimStyle, lengthen, openFence } from './fences.js';
import { translateInlineMacros, validId } from './inline-macros.js';
import { isListItem, translateOldListItem } from './lists.js';
import { isUnderline, type Ruler, readRuler, tableAttributes, translateRows } from './old-tables.js';
import { specialSectionLines, underlinedLevel } from './titles.js';
import { filterNotRun, type Unsupported } from './unsupported.js';

/** What the lines of a file are, by the place of the directive that includes them. */
export type Surroundings =
  | { readonly content: 'blocks'; readonly open: readonly Fence[] }
  | { readonly content: 'prose' | 'verbatim' | 'table' | 'raw' }
  | { readonly content: 'old-table'; readonly ruler: Ruler };

/** What the translations of a manual's files share. */
export interface Translation {
  /** Whether a title such as "Index" makes a special section, as it does in all that a2x makes from DocBook. */
  readonly hasSpecialSections: boolean;
  /** The block styles for which the configuration names a command. */
  readonly configuredFilters: readonly string[];
  /** The ids that cross-references name. */
  readonly targets: Set<string>;
  noteInclude(directive: SourceLine, surroundings: Surroundings): void;
  noteUnsupported(line: SourceLine, unsupported: Unsupported): void;
}

/** AsciiDoc.py's own filters that Galley has nothing in place of. */
const FILTERS = new Set(['music', 'latex', 'latex2']);
/** An included line does not close its includer's block, so such a block gets a delimiter that no file has. */
const INCLUDER_EXTRA = 133;
const ENTRY = /^:([\p{L}\p{N}_][^.:]*?)(?:\.([^:]*))?:(?:\s+(.*))?$/u;

export function translateFile(
  lines: readonly SourceLine[],
  translation: Translation,
  surroundings?: Surroundings,
): SourceLine[] {
  return new Translator(lines, translation, surroundings).run();
}

class Translator {
  readonly #lines: readonly SourceLine[];
  readonly #translation: Translation;
  readonly #surroundings: Surroundings;
  readonly #output: SourceLine[] = [];
  /** The blocks that are open and hold other blocks, outermost first. The first few may be the includer's. */
  readonly #open: (Fence & { readonly delimiter?: string })[];
  #next = 0;
  /** The attributes above the next block. */
  #attributes = new Map<string, string>();
  /** The paragraph or list item whose first line has been read. */
  #text: 'paragraph' | 'verbatim' | 'item' | undefined;
  /** Whether the last line joins the next block to a list item. */
  #isContinuation = false;
  #header: 'expected' | 'open' | undefined;
  #listStyle: string | undefined;
  #sectionStyle: string | undefined;
  #hasCallouts = false;

  constructor(lines: readonly SourceLine[], translation: Translation, surroundings?: Surroundings) {
    this.#lines = lines;
    this.#translation = translation;
    this.#surroundings = surroundings ?? { content: 'blocks', open: [] };
    this.#open = surroundings?.content === 'blocks' ? [...surroundings.open] : [];
    this.#header = surroundings ? undefined : 'expected';
  }

  run(): SourceLine[] {
    const surroundings = this.#surroundings;
    if (surroundings.content === 'old-table') this.#addRows(this.#lines, surroundings.ruler);
    else if (surroundings.content !== 'blocks') this.#addContent(this.#lines, surroundings.content);
    else for (let line = this.#read(); line; line = this.#read()) this.#addLine(line);
    return this.#output;
  }

  #read(): SourceLine | undefined {
    const line = this.#lines[this.#next++];
    return line && (/\s$/.test(line.text) ? { ...line, text: line.text.trimEnd() } : line);
  }

  #peek(): string {
    return this.#lines[this.#next]?.text.trimEnd() ?? '';
  }

  /** Adds lines that all come from one. */
  #emit(line: SourceLine, ...texts: readonly string[]): void {
    for (const text of texts) this.#output.push(text === line.text ? line : { ...line, text });
  }

  #prose(text: string, isEntry = false): string {
    return translateInlineMacros(text, this.#translation.targets, isEntry);
  }

  /** Whether the line is a directive. If so, it has been added. */
  #addDirective(line: SourceLine, surroundings: () => Surroundings): boolean {
    const text = this.#translateDirective(line, line.text.trimEnd(), surroundings);
    if (text !== undefined) this.#emit(line, text);
    return text !== undefined;
  }

  #translateDirective(line: SourceLine, text: string, surroundings: () => Surroundings): string | undefined {
    const directive = readDirective(text);
    if (directive?.kind === 'command') {
      this.#translation.noteUnsupported(line, directive.unsupported);
      return surroundings().content === 'verbatim' ? '' : '//';
    }
    if (directive?.kind === 'include')
      this.#translation.noteInclude(line, directive.isRaw ? { content: 'raw' } : surroundings());
    if (directive?.kind !== 'one-line') return directive?.text;
    const { start, content } = directive;
    const inner = content.startsWith('if') ? content : this.#translateDirective(line, content, surroundings);
    // An empty pair of brackets would open a conditional part.
    if (inner === '') return `${start}[ ]`;
    return `${start}[${inner ?? (surroundings().content === 'verbatim' ? content : this.#prose(content))}]`;
  }

  #addLine(line: SourceLine): void {
    const { text } = line;
    const isVerbatim = this.#text === 'verbatim' || isVerbatimStyle(styleOf(this.#attributes));
    const surroundings = (): Surroundings =>
      isVerbatim ? { content: 'verbatim' } : { content: 'blocks', open: [...this.#open] };
    if (this.#addDirective(line, surroundings)) {
      if (text.startsWith('include')) this.#attributes = new Map();
      return;
    }
    if (text === '' || text === '+') {
      this.#text = undefined;
      this.#isContinuation = text === '+';
      if (this.#header === 'open') this.#header = undefined;
      this.#emit(line, text);
    } else if (this.#text && !this.#endsText(text)) {
      this.#emit(line, this.#text === 'verbatim' || text.startsWith('//') ? text : this.#prose(text));
    } else if (!this.#addMetadata(line)) {
      this.#addBlock(line);
      this.#attributes = new Map();
      this.#isContinuation = false;
    }
  }

  #endsText(text: string): boolean {
    if (fenceKind(text) || /^\[.*\]$/.test(text) || this.#readRuler(text)) return true;
    return (
      this.#text === 'item' &&
      (isListItem(text) || translateOldListItem(text, this.#hasCallouts) !== undefined)
    );
  }

  /** Whether the line is a comment, an attribute entry, an attribute list or a block's title. If so, it has been added. */
  #addMetadata(line: SourceLine): boolean {
    const { text } = line;
    const entry = ENTRY.exec(text);
    const anchor = /^\[\[([^[\],]+)(,.*)?\]\]$/.exec(text);
    if (/^\/\/(?!\/)/.test(text)) {
      this.#emit(line, text);
    } else if (entry) {
      this.#addEntry(line, entry);
    } else if (anchor) {
      this.#emit(line, `[[${validId(anchor[1] ?? '')}${anchor[2] ?? ''}]]`);
    } else if (/^\[(?!\[).*\]$/.test(text)) {
      for (const [name, value] of readAttributeList(text.slice(1, -1))) this.#attributes.set(name, value);
      const style = styleOf(this.#attributes) ?? '';
      const filter = this.#attributes.get('filter') ?? (FILTERS.has(style) ? style : undefined);
      if (filter && !this.#translation.configuredFilters.includes(style))
        this.#translation.noteUnsupported(line, filterNotRun(filter));
      this.#emit(line, `[${translateAttributeList(text.slice(1, -1))}]`);
    } else if (/^\.\.?[^.\s]/.test(text) && !this.#readRuler(text)) {
      this.#emit(line, this.#prose(text));
    } else {
      return false;
    }
    this.#text = undefined;
    return true;
  }

  #addEntry(line: SourceLine, [, written = '', key, value = '']: RegExpExecArray): void {
    const name = written.replace(/[^\p{L}\p{N}_-]/gu, '').toLowerCase();
    const entry =
      key === undefined
        ? { name, value: written.endsWith('!') ? null : value }
        : readConfigurationEntry(name, key, value);
    const unsupported = 'problem' in entry ? entry : checkEntry(entry);
    if (unsupported) this.#translation.noteUnsupported(line, unsupported);
    const rest: SourceLine[] = [];
    for (let last = line; / [+\\]$/.test(last.text) && this.#peek() !== ''; rest.push(last))
      last = this.#read() ?? last;
    if ('problem' in entry) {
      this.#emit(line, '//');
      return;
    }

    for (const each of equivalentEntries(entry, this.#header !== undefined)) {
      const isSame = key === undefined && each.name === name && each.value === entry.value;
      const text = each.value === null ? `:${each.name}!:` : `:${each.name}: ${each.value}`.trimEnd();
      this.#emit(line, isSame ? line.text : text);
      for (const more of rest) this.#emit(more, more.text);
    }
  }

  /** Adds the line that starts a block or closes one. A table or a verbatim block is added whole. */
  #addBlock(line: SourceLine): void {
    const { text } = line;
    const kind = fenceKind(text);
    if (this.#header === 'open' && !kind) {
      this.#emit(line, text);
      return;
    }
    if (!kind && !this.#text && this.#addTitle(line)) return;
    if (kind !== '////') this.#header = undefined;
    const ruler = this.#readRuler(text);
    const macro = translateBlockMacro(text);
    if (kind) this.#addFence(line, kind);
    else if (ruler) this.#addOldTable(line, ruler);
    else if (macro) this.#emit(line, ...macro);
    else if (!this.#addListItem(line)) this.#addParagraph(line);
  }

  #addTitle(line: SourceLine): boolean {
    const style = styleOf(this.#attributes);
    const isFloating = style === 'float' || style === 'discrete';
    if (!isFloating && (this.#open.length > 0 || this.#isContinuation)) return false;
    const [, marks, oneLine] = /^(={1,6}) +(\S.*?)(?: +\1)?$/.exec(line.text) ?? [];
    const level = marks ? marks.length - 1 : underlinedLevel(line.text, this.#peek());
    if (level === undefined) return false;

    this.#header = this.#header === 'expected' && level === 0 ? 'open' : undefined;
    const title = oneLine ?? line.text;
    // Asciidoctor would take the title for more of a list item whose last block has just been closed.
    if (fenceKind(this.#output.at(-1)?.text ?? '') && !this.#header) this.#emit(line, '');
    if (this.#translation.hasSpecialSections && style === undefined && level === 1)
      this.#emit(line, ...specialSectionLines(title));
    if (!isFloating) this.#sectionStyle = style;
    const text = this.#prose(line.text);
    const underline = marks ? undefined : this.#read();
    if (!underline) {
      this.#emit(line, text);
    } else if (isListItem(text) || !/^[^\s.#]/.test(text) || !/[\p{L}\p{N}]/u.test(text)) {
      this.#emit(line, `${'='.repeat(level + 1)} ${text.trim()}`);
    } else {
      this.#emit(line, text);
      this.#emit(underline, underline.text.charAt(0).repeat(Math.max(2, text.length)));
    }
    return true;
  }

  #addListItem(line: SourceLine): boolean {
    const old = translateOldListItem(line.text, this.#hasCallouts);
    const style = styleOf(this.#attributes);
    if ((!old && !isListItem(line.text)) || isVerbatimStyle(style) || style === 'verse') return false;
    if (old?.style && old.style !== this.#listStyle && !style) this.#emit(line, `[${old.style}]`);
    this.#listStyle = style ?? old?.style ?? this.#listStyle;
    this.#text = 'item';
    const isEntry = this.#listStyle === 'bibliography' && /^[-*] /.test(old?.text ?? line.text);
    this.#emit(line, this.#prose(old?.text ?? line.text, isEntry || this.#sectionStyle === 'bibliography'));
    return true;
  }

  #addParagraph(line: SourceLine): void {
    const style = styleOf(this.#attributes);
    const isIndented = /^\s/.test(line.text) && style === undefined;
    if (!this.#isContinuation && !isIndented) this.#listStyle = undefined;
    this.#text = isIndented || isVerbatimStyle(style) ? 'verbatim' : 'paragraph';
    if (this.#text === 'verbatim') {
      this.#hasCallouts = /<\d+>/.test(line.text);
      if (FILTERS.has(style ?? '')) this.#emit(line, '[subs="specialcharacters"]');
      this.#emit(line, line.text);
      return;
    }
    // Asciidoctor would take this for the title of a second document.
    this.#emit(line, (line.text.startsWith('# ') ? '{empty}' : '') + this.#prose(line.text));
  }

  #addFence(line: SourceLine, kind: string): void {
    const innermost = this.#open.at(-1);
    // A delimiter below an attribute list can only be meant to open a block.
    const closes = innermost?.kind === kind && innermost.delimiter && this.#attributes.size === 0;
    // At its new length, a delimiter could pass for the underline of the text above it.
    if (this.#text && !closes) this.#emit(line, '');
    this.#text = undefined;
    if (closes) {
      this.#emit(line, this.#open.pop()?.delimiter ?? kind);
      return;
    }

    const fence = openFence(kind, styleOf(this.#attributes));
    if (fence.content === 'blocks') {
      const depth = this.#open.filter(({ written }) => written === fence.written).length;
      const delimiter = lengthen(fence.written, depth);
      this.#open.push({ ...fence, delimiter });
      this.#emit(line, delimiter);
      return;
    }
    const start = this.#next;
    while (this.#next < this.#lines.length && fenceKind(this.#peek()) !== kind) this.#next += 1;
    const body = this.#lines.slice(start, this.#next);
    const closing = this.#read();
    const mayClash = body.some(({ text }) => /^include1?::/.test(text) || text === fence.written);
    const isLong = mayClash && closing && fence.content === 'verbatim' && kind !== '--';
    const delimiter = lengthen(fence.written, isLong ? INCLUDER_EXTRA : 0);
    this.#emit(line, ...this.#defaultAttributes(fence), kind === '```' ? line.text : delimiter);
    if (fence.content === 'comment') for (const comment of body) this.#emit(comment, comment.text);
    else this.#addContent(body, fence.content);
    if (closing) this.#emit(closing, delimiter);
  }

  /** The attribute lists that give a block AsciiDoc.py's defaults in place of Asciidoctor's. */
  #defaultAttributes({ kind, content }: Fence): string[] {
    const options = this.#attributes.get('options') ?? '';
    if (content === 'table' && !options.includes('header')) return ['[noheader-option=""]'];
    const isPlainPassthrough = kind === '++++' && !styleOf(this.#attributes) && !this.#attributes.has('subs');
    return isPlainPassthrough ? ['[subs="attributes,macros"]'] : [];
  }

  /** Adds the lines of a block that holds no other blocks, or of a table. */
  #addContent(lines: readonly SourceLine[], content: 'prose' | 'verbatim' | 'table' | 'raw'): void {
    if (content === 'verbatim') this.#hasCallouts = lines.some(({ text }) => /<\d+>|^include1?::/.test(text));
    const cells = content === 'table' ? new CellBlocks() : undefined;
    for (const line of lines) {
      const isVerbatim = content === 'verbatim' || cells?.isInVerbatimBlock;
      if (this.#addDirective(line, () => ({ content: isVerbatim ? 'verbatim' : content }))) continue;
      const text = cells?.translate(line.text) ?? line.text;
      this.#emit(line, isVerbatim ? unescapeCallouts(text) : this.#prose(text));
    }
  }

  #readRuler(text: string): Ruler | undefined {
    return /^[`.']/.test(text) ? readRuler(text, this.#attributes) : undefined;
  }

  /** The table ends at an underline that a blank line follows. */
  #addOldTable(line: SourceLine, ruler: Ruler): void {
    const rows: SourceLine[] = [];
    let closing: SourceLine | undefined;
    let parts = 1;
    for (let row = this.#read(); row && !closing; row = closing ? row : this.#read()) {
      if (!isUnderline(row.text, ruler)) rows.push(row);
      else if (this.#peek() === '') closing = row;
      else parts += 1;
    }
    this.#text = undefined;
    const frame = this.#attributes.has('frame') ? [] : ['[frame="topbot"]'];
    const grid = this.#attributes.has('grid') ? [] : ['[grid="none"]'];
    this.#emit(line, ...frame, ...grid, tableAttributes(ruler, parts), '|===');
    this.#addRows(rows, ruler);
    if (closing) this.#emit(closing, '|===');
  }

  #addRows(lines: readonly SourceLine[], ruler: Ruler): void {
    let pending: SourceLine[] = [];
    const flush = (): void => {
      for (const row of translateRows(pending, ruler)) this.#emit(row, this.#prose(row.text));
      pending = [];
    };
    for (const line of lines) {
      if (readDirective(line.text)) flush();
      if (!this.#addDirective(line, () => ({ content: 'old-table', ruler }))) pending.push(line);
    }
    flush();
  }
}

/** AsciiDoc.py has callouts anywhere in a line, so manuals escape them there too. Asciidoctor looks only at its end. */
function unescapeCallouts(text: string): string {
  return text.replace(/\\(<\d+>)(?!(?: ?\\?<\d+>)*\s*$)/g, '$1');
}
