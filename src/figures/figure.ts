import type { AbstractNode } from '@asciidoctor/core';
import type { Picture } from './drawing.js';

/** A diagram or formula of a manual, drawn. */
export interface Figure extends Picture {
  /** As the author wrote it. It is a formula's text alternative. */
  readonly source: string;
  /** A diagram's `target`, for a format that stores it as a file. */
  readonly name?: string | undefined;
}

const figures = new WeakMap<AbstractNode, Figure>();

/**
 * The figure of a diagram, a stem block or an inline formula. Ask while the node is converted, or later.
 * Undefined if the node is shown as its source; the reason has been reported.
 */
export function figureOf(node: AbstractNode): Figure | undefined {
  return figures.get(node);
}

export function setFigure(node: AbstractNode, figure: Figure): void {
  figures.set(node, figure);
}

/** A formula as an SVG file. An equation with a number is centred on a line of the given width, in pixels. */
export function formulaImage({ svg, width, spansLine }: Picture, lineWidth = 600): string {
  if (!spansLine) return svg;
  return withRootAttributes(svg, { width: String(Math.ceil(Math.max(width, lineWidth))) });
}

export function svgDataUri(svg: string): string {
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
}

/** Sets attributes on the root of an SVG that `cleanSvg` wrote. The values must be escaped already. */
export function withRootAttributes(svg: string, attributes: Readonly<Record<string, string>>): string {
  const end = svg.search(/\/?>/);
  const kept = svg
    .slice(0, end)
    .replace(/ ([\w:-]+)="[^"]*"/g, (whole, name: string) => (name in attributes ? '' : whole));
  const added = Object.entries(attributes).map(([name, value]) => ` ${name}="${value}"`);
  return kept + added.join('') + svg.slice(end);
}
