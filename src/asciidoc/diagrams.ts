import type { AbstractBlock, AbstractNode, Block, Document } from '@asciidoctor/core';
import type { Place } from '../core/finding.js';
import { folderOf } from '../core/paths.js';
import { bareLines } from '../text/lines.js';
import { makeLiteral } from './internals/nodes.js';
import type { RenderJob } from './job.js';
import type { SourceLine } from './source-line.js';
import { resolveTarget } from './targets.js';

/** What diagrams and formulas need to know of a manual while it is parsed. */
export interface ParseState {
  readonly document: Document;
  /** The lines that have been read so far, with includes and conditionals resolved. */
  readonly lines: readonly SourceLine[];
  /** Where a node starts in `lines`, counting from 1. */
  positionOf(node: AbstractNode): number;
}

/** The block styles and macros of Asciidoctor Diagram and Kroki. */
const KINDS = new Set(
  `a2s actdiag blockdiag bpmn bytefield c4plantuml d2 dbml diagrams ditaa dpic erd excalidraw gnuplot goat
  graphviz lilypond mermaid msc mscgen nomnoml nwdiag packetdiag penrose pikchr pintora plantuml rackdiag salt
  seqdiag shaape smcat state-machine-cat structurizr svgbob symbolator syntrax tikz umlet vega vegalite
  wavedrom wireviz`.split(/\s+/),
);
const BLOCKS = new Set(['listing', 'literal', 'open', 'paragraph']);
const MACRO = /^([a-z\d-]+)::(\S.*?)\[.*\]$/;

/** Drawing a diagram would take a program from the repository's tool chain, so readers get its source. */
export async function showDiagrams(
  job: RenderJob,
  document: Document,
  placeOf: (node: AbstractNode) => Place,
): Promise<void> {
  for (const block of document.findBy({ traverseDocuments: true }, isDiagram) as Block[]) {
    const [, macro, target = ''] = macroIn(block) ?? [];
    const kind = macro ?? styleOf(block);
    const place = placeOf(block);
    if (macro) {
      const path = resolveTarget(folderOf(place.path), subAttributes(block, target));
      const source = path === undefined ? undefined : await job.files.text(path);
      if (!source) {
        const problem = `The ${kind} diagram "${target}" is not in the repository.`;
        job.report({ rule: 'image-missing', place, problem, advice: 'Correct its path.', subject: target });
        continue;
      }
      block.lines = bareLines(source.text).map((line) => line.trimEnd());
    }
    if (block.context === 'paragraph') makeLiteral(block);
    job.report({
      rule: 'format-unsupported',
      place,
      problem: `The ${kind} diagram is shown as its source.`,
      advice: 'To show the picture, commit it and use image::.',
      severity: 'notice',
      subject: kind,
    });
  }
}

function isDiagram(block: AbstractBlock): boolean {
  return KINDS.has(styleOf(block)) ? BLOCKS.has(block.context) : macroIn(block as Block) !== undefined;
}

/** As written, less `#id`, `.role` and `%option`. Asciidoctor forgets a style that it does not know. */
function styleOf({ attributes }: AbstractBlock): string {
  return String(attributes[1] ?? '').replace(/[#.%].*/, '');
}

function macroIn({ context, lines }: Block): RegExpExecArray | undefined {
  const match = context === 'paragraph' && lines.length === 1 ? MACRO.exec(lines[0] ?? '') : null;
  return match && KINDS.has(match[1] ?? '') ? match : undefined;
}

function subAttributes({ document }: Block, text: string): string {
  return text.replace(/\{([\w-]+)\}/g, (reference, name: string) => document.getAttribute(name, reference));
}
