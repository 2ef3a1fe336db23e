import { textContent } from 'domutils';
import type { Drawing, DrawRequest } from '../drawing.js';
import { findElements, parseSvg, toPicture } from '../svg.js';
import { withBrowserGlobals } from './plantuml-browser.js';

export function draw({ source }: DrawRequest): Promise<Drawing> {
  return withBrowserGlobals(async () => {
    const { renderToString } = await import('@plantuml/core');
    const svg = await new Promise<string>((resolve, reject) =>
      renderToString(source.split('\n'), resolve, (message) => reject(new Error(message))),
    );
    return toPicture(svg);
  });
}
