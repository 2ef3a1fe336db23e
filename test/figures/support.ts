import { readFileSync } from 'node:fs';
import { type Cache, NO_CACHE } from '../../src/cache/cache.js';
import { drawFigure } from '../../src/figures/draw.js';
import type { Picture, RendererName } from '../../src/figures/drawing.js';

export const EVERY_FIGURE = readFileSync(new URL('./fixtures/every-figure.adoc', import.meta.url), 'utf8');

/** The SVG of each diagram in a page. */
export const diagramsIn = (html: string) =>
  Array.from(html.matchAll(/"data:image\/svg\+xml;base64,([\w+/=]+)"/g), ([, data]) =>
    Buffer.from(data, 'base64').toString(),
  );

export const textsIn = (svg: string) =>
  Array.from(svg.matchAll(/<text\b.*?<\/text>/gs), ([text]) => text.replace(/<[^>]*>/g, ''));

export async function drawn(renderer: RendererName, source: string, options = {}): Promise<Picture> {
  const drawing = await drawFigure(NO_CACHE, { renderer, source, options });
  if ('failure' in drawing) throw new Error(drawing.reason);
  return drawing;
}

/** A cache in memory that lists the keys that were written. */
export function memoryCache(): Cache & { written: string[] } {
  const entries = new Map<string, unknown>();
  const written: string[] = [];
  return {
    written,
    get: <T>(key: string) => entries.get(key) as T,
    put(key, value) {
      written.push(key);
      entries.set(key, value);
    },
  };
}
