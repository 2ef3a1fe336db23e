// The fonts that ship with Galley, beside those that are built into Typst.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { packagePath } from '../core/package.js';

/** Arimo has the letter widths of Arial and Helvetica, so a diagram that fits with one fits with all three. */
export const SANS_FONTS = {
  regular: 'Arimo_400Regular',
  bold: 'Arimo_700Bold',
  italic: 'Arimo_400Regular_Italic',
  boldItalic: 'Arimo_700Bold_Italic',
} as const;

export function readBundledFont(name: string): Buffer {
  return gunzipSync(readFileSync(packagePath(`dist/fonts/${name}.ttf.gz`)));
}

export type FontClass = 'sans' | 'serif' | 'mono';

/** For each class, fonts with the same letter widths on Windows, macOS and Linux, and then the one in a PDF. */
export const FONT_STACKS: Readonly<Record<FontClass, string>> = {
  sans: "Arial,Helvetica,'Liberation Sans',Arimo,sans-serif",
  serif: "'Times New Roman',Times,'Liberation Serif','Libertinus Serif',serif",
  mono: "'DejaVu Sans Mono',Menlo,'Liberation Mono','Courier New',monospace",
};

export function classifyFont(family: string): FontClass {
  if (/mono|courier|consol|menlo|\bcode\b/i.test(family)) return 'mono';
  return /times|georgia|palatino|roman|(?<!sans[- ]?)serif/i.test(family) ? 'serif' : 'sans';
}
