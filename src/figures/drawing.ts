// What a renderer is asked, and what it answers. All of it is plain data, since it is sent to a process and cached.

export type RendererName = 'ditaa' | 'graphviz' | 'mathjax' | 'mermaid' | 'plantuml' | 'wavedrom';

export interface DrawRequest {
  readonly renderer: RendererName;
  readonly source: string;
  /** The attributes of the block that the renderer understands, such as Graphviz's `layout`. */
  readonly options: Readonly<Record<string, string>>;
  readonly formula?: FormulaContext;
}

/** What the rest of a manual contributes to one formula. */
export interface FormulaContext {
  readonly notation: 'asciimath' | 'latexmath';
  readonly isBlock: boolean;
  /** The earlier formulas that define macros. */
  readonly definitions: readonly string[];
  /** Which equations are numbered, as `eqnums` says. */
  readonly numbering: 'none' | 'ams' | 'all';
  /** How many equations were numbered before this one. */
  readonly numbered: number;
  /** The number of each `\label` that the formula refers to. */
  readonly labels: Readonly<Record<string, string>>;
}

/** A picture. Lengths are in CSS pixels, and a formula is set for text of `FORMULA_FONT_SIZE`. */
export interface Picture {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
  /** How far a formula reaches below the baseline. */
  readonly depth: number;
  readonly mathml?: string;
  /** Whether the picture spans the line, as an equation with a number does. `width` is then the least it needs. */
  readonly spansLine?: boolean;
  /** How many equations have been numbered after this one, and the labels that it defines. */
  readonly equations?: Pick<FormulaContext, 'numbered' | 'labels'>;
}

export const FORMULA_FONT_SIZE = 16;

/** Why there is no picture. */
export interface Failure {
  /** `invalid`: the source is wrong. `unsupported`: it may be right, but the renderer lacks something. */
  readonly failure: 'invalid' | 'unsupported' | 'limit';
  readonly reason: string;
  /** The line of the source, from 1. */
  readonly line?: number | undefined;
  /** Whether a formula uses a command that is not defined. A page's own MathJax setup might define it. */
  readonly isUnknownName?: boolean;
  /** Whether the renderer threw an error of its own. */
  readonly isCrash?: boolean;
}

export type Drawing = Picture | Failure;

/** Each file in `renderers` exports one of these as `draw`. */
export type Renderer = (request: DrawRequest) => Drawing | Promise<Drawing>;

/** The line, from 1, at an offset in a text. */
export function lineAtOffset(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
