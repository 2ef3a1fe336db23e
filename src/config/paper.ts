// Lengths on paper, as the configuration and asciidoctor-pdf's attributes write them. All results are in points.

export interface Paper {
  readonly width: number;
  readonly height: number;
}

export interface Margins {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
}

const POINTS = { pt: 1, px: 0.75, pc: 12, in: 72, cm: 72 / 2.54, mm: 72 / 25.4 } as const;

const PAPERS = new Map([
  ['a3', '297mm x 420mm'],
  ['a4', '210mm x 297mm'],
  ['a5', '148mm x 210mm'],
  ['a6', '105mm x 148mm'],
  ['b4', '250mm x 353mm'],
  ['b5', '176mm x 250mm'],
  ['letter', '8.5in x 11in'],
  ['legal', '8.5in x 14in'],
  ['executive', '7.25in x 10.5in'],
  ['tabloid', '11in x 17in'],
]);

/** Smaller paper holds no line of text, and PDF viewers refuse larger. */
const SIDE = { least: 144, most: 14_400 } as const;

export const PAPER_ADVICE = `Use ${[...PAPERS.keys()].join(', ')}, or a size such as "6in x 9in".`;
export const MARGINS_ADVICE = 'Give one to four lengths in the order of CSS, such as "20mm 25mm".';

/** `20mm`, `0.5in` and the like. A bare number counts in `unit`. */
export function parseLength(text: string, unit: keyof typeof POINTS = 'pt'): number | undefined {
  const [, amount, written] = /^(\d{1,6}(?:\.\d+)?|\.\d+) ?(pt|px|pc|in|cm|mm)?$/i.exec(text.trim()) ?? [];
  if (amount === undefined) return undefined;
  return Number(amount) * POINTS[(written?.toLowerCase() ?? unit) as keyof typeof POINTS];
}

/** `A4`, `6in x 9in` or `[6in, 9in]`. */
export function parsePaper(text: string): Paper | undefined {
  const size = PAPERS.get(text.trim().toLowerCase()) ?? text;
  const sides = listOf(size, /,|(?<!p)x/i).map((side) => parseLength(side) ?? 0);
  const [width = 0, height = 0] = sides;
  const fits = sides.length === 2 && sides.every((side) => side >= SIDE.least && side <= SIDE.most);
  return fits ? { width, height } : undefined;
}

/** `20mm`, `20mm 25mm` or `[1in, 1in, 2in, 1in]`. */
export function parseMargins(text: string): Margins | undefined {
  // The comma in 2,5cm is a decimal one, and must not be misread as parting two lengths.
  const lengths = listOf(text, /(?<!\d),|,(?!\d+[a-z])|\s(?=[\d.])/).map((side) => parseLength(side));
  const [top, right = top, bottom = top, left = right] = lengths;
  if (lengths.length > 4 || lengths.includes(undefined)) return undefined;
  return top === undefined
    ? undefined
    : { top, right: right ?? top, bottom: bottom ?? top, left: left ?? top };
}

function listOf(text: string, separator: RegExp): string[] {
  const items = text.replace(/^\s*\[|\]\s*$/g, '').split(separator);
  return items.filter((item) => item.trim() !== '');
}
