// Adds diagrams and formulas to Asciidoctor. Every manual passes through this file, so all that draws is loaded
// only when a figure is met.
import {
  type AbstractBlock,
  type AbstractNode,
  BlockMacroProcessor,
  BlockProcessor,
  type Inline,
  type Reader,
  type Registry,
} from '@asciidoctor/core';
import type { ParseState } from '../asciidoc/diagrams.js';
import type { RenderJob } from '../asciidoc/job.js';
import { once } from '../core/collections.js';

/** The block styles and macros of Asciidoctor Diagram and Kroki. */
const DIAGRAM_STYLES =
  `a2s actdiag blockdiag bpmn bytefield c4plantuml d2 dbml diagrams ditaa dpic erd excalidraw
  gnuplot goat graphviz lilypond mermaid msc mscgen nomnoml nwdiag packetdiag penrose pikchr pintora plantuml
  rackdiag salt seqdiag shaape smcat state-machine-cat structurizr svgbob symbolator syntrax tikz umlet vega
  vegalite wavedrom wireviz`.split(/\s+/);

const POSITIONAL = ['target', 'format'];

export type BlockAttributes = Record<string, string | undefined>;

/** One parse of one manual. */
export interface FigureContext extends ParseState {
  readonly job: RenderJob;
  /** The command for each block style that has one. */
  readonly filters: ReadonlyMap<string, readonly string[]>;
  /** Whether figures stay as their source. They are drawn all the same, to check them. */
  readonly asSource: boolean;
}

/** Registers the diagram blocks. The result must be called before the manual is parsed. */
export function addFigures(
  job: RenderJob,
  registry: Registry,
  asSource: boolean,
): (parse: ParseState) => void {
  let context: FigureContext;
  const filters = new Map(Object.entries(job.config.filters));
  const unregistered = new Set([...DIAGRAM_STYLES, ...filters.keys()]);
  function register(style: string): void {
    if (!unregistered.delete(style)) return;
    registry.block(createBlockProcessor(style, () => context));
    registry.blockMacro(createMacroProcessor(style, () => context));
  }

  // To register every style would slow down each small manual, so a style is registered when the parser asks for it.
  // The parser asks only a registry that has some block and some macro.
  register('graphviz');
  const { registeredForBlock, registeredForBlockMacro } = registry;
  registry.registeredForBlock = (style, blockContext) => {
    register(style);
    return registeredForBlock.call(registry, style, blockContext);
  };
  registry.registeredForBlockMacro = (style) => {
    register(style);
    return registeredForBlockMacro.call(registry, style);
  };
  return (parse) => {
    context = { ...parse, job, filters, asSource };
    drawFormulasBeforeConversion(context);
  };
}

// The parser awaits `process`, although its type does not say so.

function createBlockProcessor(style: string, context: () => FigureContext): BlockProcessor {
  const contexts = ['listing', 'literal', 'open', 'paragraph'];
  const processor = new BlockProcessor(style, { contexts, contentModel: 'raw', positionalAttrs: POSITIONAL });
  return Object.assign(processor, {
    async process(
      parent: AbstractBlock,
      reader: Reader,
      attributes: BlockAttributes,
    ): Promise<AbstractBlock> {
      const { createDiagram } = await import('./diagrams.js');
      return createDiagram(context(), { style, parent, attributes }, await reader.readLines());
    },
  });
}

function createMacroProcessor(style: string, context: () => FigureContext): BlockMacroProcessor {
  return Object.assign(new BlockMacroProcessor(style, { positionalAttrs: POSITIONAL }), {
    async process(
      parent: AbstractBlock,
      target: string,
      attributes: BlockAttributes,
    ): Promise<AbstractBlock> {
      const { createDiagramFromFile } = await import('./diagrams.js');
      return createDiagramFromFile(context(), { style, parent, attributes }, target);
    },
  });
}

/** An inline formula exists only while its text is converted, and that starts during the parse. */
function drawFormulasBeforeConversion(context: FigureContext): void {
  const formulas = once(async () => new (await import('./formulas.js')).Formulas(context));
  const converter: { convert(node: AbstractNode, ...rest: unknown[]): unknown } = context.document.converter;
  const convert = converter.convert.bind(converter);
  converter.convert = (node, ...rest) => {
    const { type } = node as Inline;
    if (node.context !== 'stem' && type !== 'latexmath' && type !== 'asciimath')
      return convert(node, ...rest);
    return formulas()
      .then((known) => known.draw(node))
      .then(() => convert(node, ...rest));
  };
}
