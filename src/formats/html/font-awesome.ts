import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { once } from '../../core/collections.js';

// The shapes of Font Awesome 4.7, whose names Asciidoctor's `icon:` macro uses. They are under the SIL Open Font License.

export interface IconOutline {
  /** A black image that is 1 em high, with the baseline 1/7 em above its bottom. */
  readonly svg: string;
  /** In em. */
  readonly width: number;
}

const UNITS_PER_EM = 1792;
const ASCENT = 1536;
const DEFAULT_ADVANCE = 1536;

function readPackageFile(path: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`font-awesome/${path}`), 'utf8');
}

/** The hexadecimal code point of each name. */
const codePoints = once((): ReadonlyMap<string, string> => {
  const rules = readPackageFile('css/font-awesome.css').matchAll(/([^{}]*)\{\s*content: "\\(\w+)"/g);
  return new Map(
    [...rules].flatMap(([, selectors = '', code = '']) =>
      [...selectors.matchAll(/\.fa-([\w-]+):before/g)].map(([, name = '']) => [name, code] as const),
    ),
  );
});

const font = once(() => readPackageFile('fonts/fontawesome-webfont.svg'));

export function iconOutline(name: string): IconOutline | undefined {
  const code = codePoints().get(name);
  if (!code) return undefined;
  const glyph = new RegExp(`unicode="&#x${code};"[^>]*`).exec(font())?.[0] ?? '';
  const path = /\sd="([^"]*)"/.exec(glyph)?.[1]?.replace(/\s+/g, ' ');
  if (!path) return undefined;
  const advance = Number(/horiz-adv-x="(\d+)"/.exec(glyph)?.[1] ?? DEFAULT_ADVANCE);
  const viewBox = `0 ${-ASCENT} ${advance} ${UNITS_PER_EM}`;
  return {
    svg: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${viewBox}"><path transform="scale(1 -1)" d="${path}"/></svg>`,
    width: Math.round((advance / UNITS_PER_EM) * 1000) / 1000,
  };
}
