// Draws the formulas of one manual. Each is drawn by itself, so that it can be cached by itself, but is told of the
// macros, equation numbers and labels that it would see on a page with MathJax.
import type { AbstractBlock, AbstractNode, Block, Inline } from '@asciidoctor/core';
import { MAX_DRIFT } from '../asciidoc/inspect/lines.js';
import { applySubstitutions } from '../asciidoc/internals/nodes.js';
import { type SourceLine, wholeLine } from '../asciidoc/source-line.js';
import { type Span, spanOf } from '../core/finding.js';
import { columnAt } from '../text/lines.js';
import { drawFigure } from './draw.js';
import type { Drawing, Failure, FormulaContext } from './drawing.js';
import type { FigureContext } from './extension.js';
import { setFigure } from './figure.js';
import { isUnreadInclude, locateLines } from './locate.js';
import { reportFailure } from './report.js';

const DEFINES =
  /\\(?:(?:re)?new(?:command|environment)|[gex]?def|let|Declare\w+|definecolor|require|newextarrow)(?![a-z])/;
const INLINE_TEX = /(?<!\\)(?:stem|latexmath):[a-z,]*\[((?:\\\]|[^\]])*)\]/g;
const REFERENCE = /\\(?:eq)?ref\s*\{([^}]*)\}/g;
const DELIMITED = /^(\s*)(?:\\\[(.*)\\\]|\$\$(.*)\$\$|\\\$(.*)\\\$)\s*$/s;

/** What the TeX of a manual shares. */
interface Shared {
  readonly definitions: readonly { readonly position: number; readonly source: string }[];
  /** How many equations are numbered before each block. */
  readonly numbered: ReadonlyMap<AbstractNode, number>;
  readonly labels: ReadonlyMap<string, string>;
}

export class Formulas {
  readonly #context: FigureContext;
  #shared: { readonly progress: string; readonly value: Shared } | undefined;

  constructor(context: FigureContext) {
    this.#context = context;
  }

  /** Draws a stem block or an inline formula, or reports why it cannot. */
  async draw(node: AbstractNode): Promise<void> {
    const source = await sourceOf(node);
    if (source.split('\n').some(isUnreadInclude)) return;
    const shared = notationOf(node) === 'latexmath' ? await this.#sharedState(node) : undefined;
    const drawing = await this.#request(node, source, shared);
    if ('failure' in drawing) this.#report(node, source, drawing);
    else if (!this.#context.asSource) setFigure(node, { ...drawing, source: source.trim() });
  }

  #request(node: AbstractNode, source: string, shared: Shared | undefined): Promise<Drawing> {
    const { job, document, positionOf } = this.#context;
    const isBlock = node.isBlock();
    const position = isBlock ? positionOf(node) : this.#findInline(node, source) + 1;
    const eqnums = String(document.getAttribute('eqnums', 'none')).toLowerCase();
    const references = [...source.matchAll(REFERENCE)].map(([, name = '']) => [
      name,
      shared?.labels.get(name),
    ]);
    const formula: FormulaContext = {
      notation: notationOf(node),
      isBlock,
      definitions: (shared?.definitions ?? [])
        .filter((definition) => definition.position <= position && definition.source !== source)
        .map((definition) => definition.source),
      numbering: !isBlock || eqnums === 'none' ? 'none' : eqnums === 'all' ? 'all' : 'ams',
      numbered: shared?.numbered.get(node) ?? 0,
      labels: Object.fromEntries(references.filter(([, number]) => number !== undefined)),
    };
    return drawFigure(job.cache, { renderer: 'mathjax', source, options: {}, formula });
  }

  /** A formula in a section's title or in a table is converted during the parse, and sees only what came before it. */
  async #sharedState(node: AbstractNode): Promise<Shared> {
    const { lines, document } = this.#context;
    const progress = `${lines.length} ${document.blocks.length}`;
    if (this.#shared?.progress !== progress) this.#shared = { progress, value: await this.#collect(node) };
    return this.#shared.value;
  }

  async #collect(node: AbstractNode): Promise<Shared> {
    const { lines, document, positionOf } = this.#context;
    // A section joins its parent only once it has been parsed.
    const roots = new Set<AbstractBlock>([document]);
    for (let parent = node.getParent(); parent; parent = parent.getParent()) {
      if (parent.context === 'section') roots.add(parent as AbstractBlock);
    }
    const stems = new Set(
      [...roots].flatMap((root) => root.findBy({ context: 'stem', traverseDocuments: true })),
    );
    const blocks: { block: AbstractBlock; position: number; source: string }[] = [];
    for (const block of stems) {
      if (notationOf(block) === 'latexmath')
        blocks.push({ block, position: positionOf(block), source: await sourceOf(block) });
    }
    blocks.sort((a, b) => a.position - b.position);
    const inlines = lines.flatMap(({ text }, index) =>
      DEFINES.test(text) && !text.startsWith('//')
        ? [...text.matchAll(INLINE_TEX)].map(([, source = '']) => ({
            position: index + 1,
            source: source.replaceAll('\\]', ']'),
          }))
        : [],
    );
    const definitions = [...blocks, ...inlines]
      .filter(({ source }) => DEFINES.test(source))
      .sort((a, b) => a.position - b.position);

    const numbered = new Map<AbstractNode, number>();
    const labels = new Map<string, string>();
    let count = 0;
    for (const { block, source } of blocks) {
      numbered.set(block, count);
      if (!document.hasAttribute('eqnums') && !source.includes('\\label')) continue;
      const drawing = await this.#request(block, source, { definitions, numbered, labels: new Map() });
      if (!('svg' in drawing) || !drawing.equations) continue;
      count = drawing.equations.numbered;
      for (const [name, number] of Object.entries(drawing.equations.labels)) labels.set(name, number);
    }
    return { definitions, numbered, labels };
  }

  /** The index of the line where an inline formula starts, or else of its block. */
  #findInline(node: AbstractNode, source: string): number {
    const { lines, positionOf } = this.#context;
    const start = positionOf(node) - 1;
    const [first = ''] = source.split(/\n|\]/);
    const has = (index: number): boolean =>
      /(?:stem|math):/.test(lines[index]?.text ?? '') && !!lines[index]?.text.includes(first);
    for (let index = start; index < Math.min(lines.length, start + MAX_DRIFT); index++)
      if (has(index)) return index;
    // A block's title is above it.
    return [start - 1, start - 2, start - 3].find(has) ?? start;
  }

  #report(node: AbstractNode, source: string, failure: Failure): void {
    const { job, document, lines, positionOf } = this.#context;
    const offset = (failure.line ?? 1) - 1;
    const start = positionOf(node) - 1;
    const fallback: SourceLine = lines[start] ?? { path: job.manual.source, line: 1, text: '' };
    const line = node.isBlock()
      ? locateLines(lines, (node as Block).lines, fallback, start)[offset]
      : lines[this.#findInline(node, source) + offset];
    const { text } = line ?? fallback;
    // A manual with its own MathJax may configure macros and packages that Galley cannot see.
    const hasOwnMathJax = document.hasAttribute('mathjaxdir');
    const isUnsure = hasOwnMathJax || (failure.isUnknownName && document.hasAttribute('docinfo'));
    if (hasOwnMathJax && (this.#context.asSource || /^x?html/.test(document.backend))) return;
    reportFailure(job, isUnsure ? { ...failure, failure: 'unsupported' } : failure, {
      noun: 'The formula',
      place: node.isBlock() ? wholeLine(line ?? fallback) : spanOfMacro(line ?? fallback, source),
      text: node.isBlock() ? text : source,
      workaround: 'Define its macros with \\newcommand in an earlier formula.',
    });
  }
}

function spanOfMacro(line: SourceLine, source: string): Span {
  const { text } = line;
  const macros = [...text.matchAll(/(?:stem|latexmath|asciimath):[a-z,]*\[/g)];
  const [first = ''] = source.split(/\n|\]/);
  const own = macros.find(({ 0: start, index }) => text.startsWith(first, index + start.length));
  return own ? spanOf({ ...line, column: columnAt(text, own.index) }, `${own[0]}${first}]`) : wholeLine(line);
}

function notationOf(node: AbstractNode): FormulaContext['notation'] {
  const notation = node.isBlock() ? (node as Block).style : (node as Inline).type;
  return notation === 'latexmath' ? 'latexmath' : 'asciimath';
}

async function sourceOf(node: AbstractNode): Promise<string> {
  if (!node.isBlock()) {
    const text = (node as Inline).text ?? '';
    // Asciidoctor escapes an inline formula only for HTML.
    if (!node.document.hasAttribute('basebackend', 'html')) return text;
    return text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
  }
  const block = node as Block;
  const written = block.lines.join('\n');
  const source = block.hasSub('attributes')
    ? await applySubstitutions(block, written, ['attributes'])
    : written;
  return source.replace(DELIMITED, '$1$2$3$4');
}
