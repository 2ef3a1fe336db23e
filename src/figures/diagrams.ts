// Turns a diagram into an ordinary image block, so that no format needs to know about diagrams.
import { type AbstractBlock, Block } from '@asciidoctor/core';
import { parseIncludableFile } from '../asciidoc/includable-file.js';
import { applySubstitutions } from '../asciidoc/internals/nodes.js';
import { type SourceLine, wholeLine } from '../asciidoc/source-line.js';
import { stemOf } from '../core/paths.js';
import { drawFigure } from './draw.js';
import type { Drawing, Picture, RendererName } from './drawing.js';
import type { BlockAttributes, FigureContext } from './extension.js';
import { setFigure, svgDataUri } from './figure.js';
import { isUnreadInclude, locateLines } from './locate.js';
import { type DiagramLine, type ExpandedSource, expandPlantUml, findDiagramFile } from './plantuml-source.js';
import { reportFailure } from './report.js';

export interface DiagramBlock {
  /** The block's style or the macro's name, such as `plantuml`. */
  readonly style: string;
  readonly parent: AbstractBlock;
  readonly attributes: BlockAttributes;
}

/** For each style that Galley draws: its renderer, and the attributes that the renderer reads. */
const STYLES = new Map<string, readonly [RendererName, ...string[]]>([
  ['c4plantuml', ['plantuml', 'config', 'includedir']],
  ['ditaa', ['ditaa', 'options', 'round-corners', 'shadows', 'transparent']],
  ['graphviz', ['graphviz', 'layout']],
  ['mermaid', ['mermaid', 'theme']],
  ['plantuml', ['plantuml', 'config', 'includedir']],
  ['salt', ['plantuml']],
  ['wavedrom', ['wavedrom']],
]);

export async function createDiagram(
  context: FigureContext,
  diagram: DiagramBlock,
  written: string[],
): Promise<Block> {
  const { style } = diagram;
  const pattern = new RegExp(`\\[\\s*["']?${style}\\b`);
  const located = locateLines(context.lines, written, findOpening(context, pattern));
  const opening = findOpening(context, pattern, located[0]);
  const lines = await substituteAttributes(diagram, located);
  const outcome = await drawDiagram(context, diagram, lines, opening);
  return createBlock(context, diagram, written, outcome, lines);
}

/** A block macro, such as `graphviz::flow.dot[]`. */
export async function createDiagramFromFile(
  context: FigureContext,
  macro: DiagramBlock,
  target: string,
): Promise<Block> {
  const { job } = context;
  const { style, attributes } = macro;
  const asWritten = context.lines.findLast(({ text }) => text.includes(`${style}::${target}[`));
  const opening = asWritten ?? findOpening(context, new RegExp(`${style}::\\S`));
  const found = await findDiagramFile(job, opening.path, target);
  const source = found.kind === 'file' ? await job.files.text(found.path, attributes.encoding) : undefined;
  if (!source) {
    const place = wholeLine(opening);
    if (found.kind === 'absent')
      job.onAbsentMedia({ noun: `${style} diagram`, place, target, absence: found.absence });
    else {
      const figure = {
        noun: `The ${style} diagram`,
        place,
        text: target,
        workaround: 'Add its file to the repository.',
      };
      reportFailure(job, { failure: 'unsupported', reason: `Galley cannot read ${target}` }, figure);
    }
    return createBlock(context, macro, [`${style}::${target}[]`], {}, []);
  }
  const written = parseIncludableFile(source).lines;
  const lines = await substituteAttributes(macro, written);
  const named = { ...macro, attributes: { ...attributes, target: attributes.target || stemOf(target) } };
  const outcome = await drawDiagram(context, named, lines, opening);
  return createBlock(
    context,
    named,
    written.map(({ text }) => text),
    outcome,
    lines,
  );
}

/** Of the substitutions that `subs` can ask for, only this one makes sense in a diagram. */
function hasAttributeSubs({ attributes }: DiagramBlock): boolean {
  return /(?<![-\w])(?:attributes|normal|a)\b/.test(attributes.subs ?? '');
}

async function substituteAttributes(
  diagram: DiagramBlock,
  lines: readonly SourceLine[],
): Promise<readonly SourceLine[]> {
  if (!hasAttributeSubs(diagram)) return lines;
  const substituted: SourceLine[] = [];
  for (const line of lines) {
    const text = await applySubstitutions(diagram.parent, line.text, ['attributes']);
    for (const part of text.split('\n')) substituted.push({ ...line, text: part });
  }
  return substituted;
}

/** The line that names the diagram's style. In a list or a table the parser has read further, so `first` helps. */
function findOpening({ lines, job }: FigureContext, pattern: RegExp, first?: SourceLine): SourceLine {
  let index = lines.findLastIndex(({ path, line }) => !first || (path === first.path && line === first.line));
  while (index > 0 && !pattern.test(lines[index]?.text ?? '')) index--;
  return lines[index] ?? { path: job.manual.source, line: 1, text: '' };
}

/** What drawing a diagram gave. Without a picture, the reason has been reported. */
interface Outcome {
  readonly picture?: Picture;
  /** The lines that the diagram includes from other files. */
  readonly included?: readonly SourceLine[];
}

async function drawDiagram(
  context: FigureContext,
  diagram: DiagramBlock,
  written: readonly SourceLine[],
  opening: SourceLine,
): Promise<Outcome> {
  const { job } = context;
  const { style } = diagram;
  // The include has its own finding, and the rest of the source may be right.
  if (written.some(({ text }) => isUnreadInclude(text))) return {};
  const command = context.filters.get(style);
  const [renderer, ...optionNames] = STYLES.get(style) ?? [];
  const options = Object.fromEntries(optionNames.flatMap((name) => optionOf(diagram, name)));
  let source: ExpandedSource | undefined;
  let drawing: Drawing;
  if (command && job.commandFolder !== undefined) {
    const { runFilter } = await import('./filter.js');
    drawing = await runFilter(job, command, job.commandFolder, `${sourceOf(written)}\n`);
  } else if (renderer && !command) {
    source =
      renderer === 'plantuml'
        ? await expandPlantUml(job, written, opening, { ...options, style })
        : { renderer, lines: written };
    drawing = await drawFigure(job.cache, {
      renderer: source.renderer,
      source: sourceOf(source.lines),
      options,
    });
  } else {
    reportNotDrawn(context, style, opening);
    return {};
  }
  if ('svg' in drawing) return { picture: drawing, included: source?.included };

  const lines: readonly DiagramLine[] = source?.lines ?? written;
  const faulty: DiagramLine = (drawing.line && lines[Math.min(drawing.line, lines.length) - 1]) || opening;
  // An attribute that has no value here may get one from the project's own build.
  const isUnsure = hasAttributeSubs(diagram) && /\{[\w-]+\}/.test(faulty.text);
  const failure = faulty.failure ?? drawing;
  reportFailure(job, isUnsure ? { ...failure, failure: 'unsupported' } : failure, {
    noun: `The ${style} diagram`,
    place: wholeLine(faulty),
    text: faulty.text,
    workaround: command ? 'Check its command under "filters".' : adviseFilter(context, style),
  });
  return { included: source?.included };
}

/** A style with no renderer, or one whose filter may not run. */
function reportNotDrawn(context: FigureContext, style: string, opening: SourceLine): void {
  const { job, filters, asSource } = context;
  const hasFilter = filters.has(style);
  job.report({
    rule: 'format-unsupported',
    place: wholeLine(opening),
    problem: `The ${style} diagram is shown as its source${hasFilter ? ', since its filter was not run' : ''}.`,
    advice: hasFilter ? 'Build with --run.' : adviseFilter(context, style),
    severity: 'notice',
    subject: style,
    // A committed manual must not lose its pictures to a run that cannot draw them.
    leavesOutContent: hasFilter && job.manual.commit && !asSource,
  });
}

function adviseFilter({ job }: FigureContext, style: string): string {
  return `To draw it, give "${style}" a command under "filters" in ${job.config.origin.path}, and build with --run.`;
}

function sourceOf(lines: readonly SourceLine[]): string {
  return lines.map(({ text }) => text).join('\n');
}

/** As in Asciidoctor Diagram, `:graphviz-layout: neato` sets `layout` for every block of that style. */
function optionOf({ style, parent, attributes }: DiagramBlock, name: string): [string, string][] {
  const flag = `${name}-option` in attributes ? 'true' : undefined;
  const value: unknown = attributes[name] ?? flag ?? parent.document.getAttribute(`${style}-${name}`);
  return value === undefined || value === null ? [] : [[name, String(value)]];
}

function createBlock(
  { asSource }: FigureContext,
  diagram: DiagramBlock,
  written: readonly string[],
  { picture, included = [] }: Outcome,
  lines: readonly SourceLine[],
): Block {
  const { parent, attributes } = diagram;
  const isImage = picture !== undefined && !asSource;
  // Of the two kinds of block for source, only a listing shows a caption.
  const context = isImage
    ? 'image'
    : attributes.title || attributes['cloaked-context'] === 'listing'
      ? 'listing'
      : 'literal';
  // An image keeps its lines too, so that the checks know that they are not prose.
  const block = new Block(parent, context, {
    content_model: 'verbatim',
    source: [...written],
    attributes: {
      ...(isImage && imageAttributes(diagram, picture)),
      // A change to one of these lines is a change to the section.
      'diagram-includes': sourceOf(included),
      subs: attributes.subs ?? 'specialcharacters',
    },
  });
  if (attributes.title) {
    block.title = attributes.title;
    block.assignCaption(attributes.caption, 'figure');
  }
  if (isImage) setFigure(block, { ...picture, source: sourceOf(lines), name: attributes.target });
  return block;
}

function imageAttributes(diagram: DiagramBlock, picture: Picture): BlockAttributes {
  const { style, attributes } = diagram;
  const scale = Number(optionOf(diagram, 'scale')[0]?.[1]);
  const isSized = attributes.width !== undefined || attributes.height !== undefined;
  const title = attributes.title?.replace(/[*_`]/g, '');
  return {
    target: svgDataUri(picture.svg),
    alt: attributes.alt || attributes.target?.replace(/[-_]/g, ' ') || title || `${style} diagram`,
    role: [attributes.role, 'diagram'].filter(Boolean).join(' '),
    format: 'svg',
    // A diagram's `scale` is a factor, where an image's is a percentage.
    ...(scale > 0 && { scale: String(Math.round(100 * scale)) }),
    ...(scale > 0 && !isSized && { width: String(Math.round(scale * picture.width)) }),
  };
}
