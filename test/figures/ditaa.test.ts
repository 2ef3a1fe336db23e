import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Picture } from '../../src/figures/drawing.js';
import { draw } from '../../src/figures/renderers/ditaa/draw.js';
import { textsIn } from './support.js';

const svgOf = (source: string, options = {}) =>
  (draw({ renderer: 'ditaa', source: source.replace(/^\n/, ''), options }) as Picture).svg;

/** The paths of the boxes and lines. */
const linesOf = (svg: string) =>
  /<g fill="none".*?<\/g>/.exec(svg)?.[0].match(/(?<=<path ).*?(?=\/>)/g) ?? [];

test('a box runs through the centres of its corner cells, and an arrow reaches the next box', () => {
  const svg = svgOf(`
+--+   +-+
|ab+-->| |
+--+   +-+`);
  expect(linesOf(svg)).toEqual([
    'd="M15 18L45 18L45 50L15 50Z"',
    'd="M85 18L105 18L105 50L85 50Z"',
    'd="M45 34L79.5 34"',
  ]);
  expect(svg).toContain('<path d="M85 34L74 38.5L74 29.5Z"/>');
  expect(textsIn(svg)).toEqual(['ab']);
});

test('slashes make round corners, and so does an option', () => {
  const [round] = linesOf(svgOf('/-\\\n| |\n\\-/'));
  expect(round.match(/Q/g)).toHaveLength(4);
  expect(linesOf(svgOf('+-+\n| |\n+-+', { 'round-corners': 'true' }))).toEqual([round]);
});

test('one colon or equals sign makes a whole box or line dashed, and not its neighbours', () => {
  const lines = linesOf(svgOf('+-+\n: +----\n+-+\n\n--=-+\n    |'));
  expect(lines.map((line) => line.includes('dasharray'))).toEqual([true, false, true]);
});

test('a colour code fills its own box, and text on a dark one is white', () => {
  const svg = svgOf(`
+--------------+
| cYEL +-----+ |
| out  |c00F | |
|      |in   | |
|      +-----+ |
+--------------+
cRED`);
  expect(svg.match(/(?<=Z" fill=")#\w+/g)).toEqual(['#FF3', '#00F']);
  expect(textsIn(svg)).toEqual(['out', 'in', 'cRED']);
  expect(svg.match(/<text[^>]*fill="#fff"[^>]*>\w+/g)).toEqual([expect.stringMatching(/>in$/)]);
});

test('each shape tag gives another outline, and is not shown', () => {
  const pictures = ['{d} ', '{s} ', '{io}', '{c} ', '{mo}', '{tr}', '{o} ', '    '].map((tag) =>
    svgOf(`+----+\n|${tag}|\n+----+`),
  );
  expect(new Set(pictures.flatMap(linesOf)).size).toBe(8);
  expect(pictures.flatMap(textsIn)).toEqual([]);
});

test('punctuation in text stays text', () => {
  const rows = [
    'C++ and a->b, x == y',
    'run --help, well-known',
    'http://host/a\\b <tag> &',
    'key: v',
    'new: v',
  ];
  const svg = svgOf(rows.join('\n'));
  expect(linesOf(svg)).toEqual([]);
  expect(textsIn(svg)).toEqual(
    rows.map((row) => row.replace('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')),
  );
});

test('wide characters may take one column or two', () => {
  for (const edge of ['+--+', '+----+'])
    expect(linesOf(svgOf(`${edge}\n|港口|\n${edge}`))).toEqual([expect.stringMatching(/Z"$/)]);
});

test('any drawing gives a picture that loses no letter', () => {
  const row = fc.string({ unit: fc.constantFrom(...'+++---|||//\\\\:=*<>^v  x\t{}'), maxLength: 12 });
  fc.assert(
    fc.property(fc.array(row, { maxLength: 8, minLength: 1 }), (rows) => {
      const svg = svgOf(` ${rows.join('\n ')}`);
      expect(svg).not.toMatch(/NaN|undefined|Infinity/);
      expect(textsIn(svg).join('').split('x').length).toBe(rows.join('').split('x').length);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 300) },
  );
});
