import { MathJaxMhchemFontExtension } from '@mathjax/mathjax-mhchem-font-extension/js/svg.js';
import { MathJaxNewcmFont } from '@mathjax/mathjax-newcm-font/js/svg.js';
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import { STATE } from '@mathjax/src/js/core/MathItem.js';
import type { MmlNode } from '@mathjax/src/js/core/MmlTree/MmlNode.js';
import { SerializedMmlVisitor } from '@mathjax/src/js/core/MmlTree/SerializedMmlVisitor.js';
import { RegisterHTMLHandler } from '@mathjax/src/js/handlers/html.js';
import { Label } from '@mathjax/src/js/input/tex/Tags.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import type { Element } from 'domhandler';
import { findAll } from 'domutils';
import {
  type Drawing,
  type DrawRequest,
  type Failure,
  FORMULA_FONT_SIZE,
  type FormulaContext,
  lineAtOffset,
  type Picture,
} from '../drawing.js';
import { cleanSvg, parseSvg } from '../svg.js';
import { FONT_RANGES } from './mathjax-font-ranges.js';
import { PACKAGES, STANDARD_MACROS } from './mathjax-packages.js';

type Tex = TeX<unknown, unknown, unknown>;

/** What MathJax throws for a fault in TeX. It is not an `Error`. */
interface TexFault {
  readonly id: string;
  readonly message: string;
}

/** MathJax gives sizes in heights of the letter x. */
const EX = 0.442 * FORMULA_FONT_SIZE;

const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);
mathjax.asyncLoad = async (file: string) => FONT_RANGES[file.replace(/.*\//, '')]?.();
MathJaxNewcmFont.addExtension(MathJaxMhchemFontExtension);
// Without a font cache the picture has no ids, which would clash in a page.
const output = new SVG({ fontData: MathJaxNewcmFont, fontCache: 'none', linebreaks: { inline: false } });

export async function draw({ source, formula }: DrawRequest): Promise<Drawing> {
  if (!formula) throw new Error('The request has no formula.');
  if (formula.notation === 'asciimath') return typeset(await createAsciiMath(), source, formula);
  try {
    const tex = await createTex(source, formula);
    const picture = await typeset(tex, source, formula);
    const { allLabels } = tex.parseOptions.tags;
    // MathJax has no public way to ask how many equations it has numbered.
    const allCounter: number = Reflect.get(tex.parseOptions.tags, 'allCounter');
    const own = Object.entries(allLabels).filter(([name]) => !Object.hasOwn(formula.labels, name));
    const labels = Object.fromEntries(own.map(([name, { tag }]) => [name, tag]));
    return { ...picture, equations: { numbered: allCounter, labels } };
  } catch (error) {
    if (error instanceof Error) throw error;
    return describeFault(error as TexFault, source);
  }
}

/** MathJax's AsciiMath parser is older code, which expects this global variable. */
async function createAsciiMath(): Promise<object> {
  Object.assign(globalThis, { MathJax: Reflect.get(globalThis, 'MathJax') ?? {} });
  const { AsciiMath } = await import('@mathjax/src/js/input/asciimath.js');
  // The commands `id` and `class` only set HTML attributes, and would swallow part of a word such as `width`.
  const parser: { symbols: { input: string }[]; refreshSymbols(): void } = Reflect.get(globalThis, 'MathJax')
    .InputJax.AsciiMath.AM;
  const kept = parser.symbols.filter(({ input }) => input !== 'id' && input !== 'class');
  parser.symbols.splice(0, parser.symbols.length, ...kept);
  parser.refreshSymbols();
  /** A blank line, or a backslash at the end of a line, starts a new equation. They become the rows of a table. */
  class AsciiMathLines extends AsciiMath<unknown, unknown, unknown> {
    override compile(item: Parameters<Tex['compile']>[0], document: Parameters<Tex['compile']>[1]): MmlNode {
      const lines = item.display ? item.math.trim().split(/ *\\\n(?:\\?\n)*|\n\n+/) : [item.math];
      const roots: MmlNode[] = lines.map((math) => super.compile({ ...item, math }, document));
      const [first] = roots;
      if (!first || roots.length === 1) return first as MmlNode;
      const create = (kind: string, children: MmlNode[], attributes = {}): MmlNode =>
        first.factory.create(kind, attributes, children);
      const rows = roots.map(({ childNodes }) => create('mtr', [create('mtd', childNodes)]));
      const root = create('math', [create('mtable', rows, { displaystyle: true, rowspacing: '0.8em' })]);
      root.setInheritedAttributes({}, true, 0, false);
      return root;
    }
  }
  return new AsciiMathLines({});
}

/** Each formula gets a new parser, so that it depends on nothing but its request. */
async function createTex(
  source: string,
  { definitions, numbering, numbered, labels }: FormulaContext,
): Promise<Tex> {
  // This package redefines standard commands, so it must be asked for.
  const hasPhysics = [source, ...definitions].some((text) => text.includes('\\require{physics}'));
  const tex: Tex = new TeX({
    packages: hasPhysics ? [...PACKAGES, 'physics'] : PACKAGES,
    macros: STANDARD_MACROS,
    tags: numbering,
    maxBuffer: 100_000,
    formatError(_: unknown, fault: TexFault): never {
      throw fault;
    },
  });
  const document = mathjax.document('', { InputJax: tex, OutputJax: output });
  for (const definition of definitions) {
    // A fault in an earlier formula is reported there.
    await document.convertPromise(definition, { end: STATE.COMPILED }).catch(() => undefined);
  }
  tex.reset(numbered);
  for (const [name, tag] of Object.entries(labels)) tex.parseOptions.tags.allLabels[name] = new Label(tag);
  return tex;
}

async function typeset(input: object, source: string, { isBlock }: FormulaContext): Promise<Picture> {
  const document = mathjax.document('', { InputJax: input, OutputJax: output });
  const item = new document.options.MathItem(source, input, isBlock);
  item.start.node = adaptor.body(document.document);
  item.setMetrics(FORMULA_FONT_SIZE, EX, 40 * FORMULA_FONT_SIZE, 1);
  await mathjax.handleRetriesFor(() => item.convert(document, STATE.TYPESET));
  const root = parseSvg(adaptor.serializeXML(item.typesetRoot));
  if (!root) throw new Error('MathJax gave no picture');

  const { attribs } = root;
  const pixels = (ex: string | undefined): number => Number((Number.parseFloat(ex ?? '0') * EX).toFixed(2));
  const style = (name: string): string | undefined =>
    new RegExp(`${name}: ([-\\d.]+)ex`).exec(attribs.style ?? '')?.[1];
  const spansLine = attribs.width === '100%';
  const size = {
    width: pixels(spansLine ? style('min-width') : attribs.width),
    height: pixels(attribs.height),
    depth: -pixels(style('vertical-align')) || 0,
  };
  delete attribs.style;
  Object.assign(attribs, { width: String(size.width), height: String(size.height) });
  applyStylesheet(root);
  const mathml = new SerializedMmlVisitor().visitTree(item.root as MmlNode);
  return { svg: cleanSvg(root), ...size, spansLine, mathml };
}

/** MathJax leaves the lines of a table to a stylesheet in the page. */
function applyStylesheet(root: Element): void {
  for (const { attribs } of findAll(() => true, root.children)) {
    if ('data-line' in attribs || 'data-frame' in attribs)
      Object.assign(attribs, { 'stroke-width': attribs['stroke-width'] ?? '70', fill: 'none' });
    if (attribs.class?.includes('mjx-dashed')) attribs['stroke-dasharray'] ??= '140';
    if (attribs.class?.includes('mjx-dotted'))
      Object.assign(attribs, { 'stroke-linecap': 'round', 'stroke-dasharray': '0,140' });
    delete attribs.class;
    delete attribs.id;
  }
}

function describeFault({ id, message }: TexFault, source: string): Failure {
  const failure = id === 'MaxBufferSize' ? 'unsupported' : 'invalid';
  const isUnknownName = id === 'UndefinedControlSequence' || id === 'UnknownEnv';
  return {
    failure,
    reason: message,
    line: lineAtOffset(source, locateFault(id, message, source)),
    isUnknownName,
  };
}

/** MathJax gives no position. A brace without a partner is the fault, or else the command that the message names. */
function locateFault(id: string, message: string, source: string): number {
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(/\\.|%.*|[{}]/g)) {
    if (token === '{') open.push(index);
    if (token === '}' && open.pop() === undefined) return index;
  }
  if (open[0] !== undefined && id !== 'UndefinedControlSequence') return open[0];
  const name = /\\(?:begin|end)\{[^}]*\}(?!.*\\end)|\\[a-zA-Z]+|(?<=')[^']+(?=')|[&#]/.exec(message)?.[0];
  if (name === undefined)
    return Math.max(0, source.search(id.startsWith('Double') ? /([_^])(?:\w|\{[^{}]*\})\s*\1/ : /\S/));
  let at = source.indexOf(name);
  while (at >= 0 && /[a-z]{2}/i.test(source.slice(at + name.length - 1, at + name.length + 1)))
    at = source.indexOf(name, at + 1);
  return Math.max(0, at);
}
