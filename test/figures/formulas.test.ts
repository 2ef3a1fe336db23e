import { expect, test } from 'vitest';
import { NO_CACHE } from '../../src/cache/cache.js';
import { drawFigure } from '../../src/figures/draw.js';
import type { FormulaContext, Picture } from '../../src/figures/drawing.js';
import { build } from '../formats/build.js';
import { expectFindings } from '../support/memory.js';

async function drawn(source: string, context: Partial<FormulaContext> = {}) {
  const formula = {
    notation: 'latexmath',
    isBlock: false,
    definitions: [],
    numbering: 'none',
    numbered: 0,
    labels: {},
    ...context,
  } as const;
  return (await drawFigure(NO_CACHE, { renderer: 'mathjax', source, options: {}, formula })) as Picture;
}

const formulasIn = (html: string) => html.match(/<svg [^>]*role="img".*?<\/svg>(?=<\/span>|\n)/gs) ?? [];
const shapesOf = (svg: string) => svg.match(/ d="[^"]*"/g);

test('a formula has its source as its text, sits on the baseline, and needs no script', async () => {
  const { text, findings } = await build('html', '= T\n:stem:\n\nIf stem:[a < b] then latexmath:[y_j].\n');
  const [first, second] = formulasIn(text);
  expect(first).toContain('aria-label="a &lt; b"><title>a &lt; b</title>');
  expect(second).toMatch(/vertical-align:-0\.[23]\d*em/);
  expect(text).not.toMatch(/<script|mathjax/i);
  expect(findings).toEqual([]);
});

test("a formula in a title leaves the section's id as it was", async () => {
  const { text, findings } = await build(
    'html',
    '= T\n\nSee <<_when_x2_grows>>.\n\n== When stem:[x^2] grows\n',
  );
  expect(text).toContain('<h2 id="_when_x2_grows">');
  expect(findings).toEqual([]);
});

test('equations are numbered through the manual, and can be referred to from before them', async () => {
  const block = (body: string) => `[stem]\n++++\n${body}\n++++\n\n`;
  const source = `= T
:stem: latexmath
:eqnums:

stem:[\\eqref{last}] is stem:[(3)].

== A

${block('\\begin{align} a \\\\ b \\end{align}')}${block('c')}== B

${block('\\begin{equation} d \\label{last} \\end{equation}')}${block('d \\tag{3}')}`;
  const [reference, three, , plain, last, tagged] = formulasIn((await build('html', source)).text);
  expect(shapesOf(reference)).toEqual(shapesOf(three));
  expect(shapesOf(last)).toEqual(shapesOf(tagged));
  expect(shapesOf(plain)).toHaveLength(1);
});

test('a macro holds in later formulas, and not in earlier ones or in other manuals', () =>
  expectFindings({
    'a.adoc': `= A
:stem: latexmath

Early stem:[\\tide]. «error diagram-invalid: Undefined control sequence \\tide»

stem:[\\newcommand{\\tide}{T}]

[stem]
++++
\\DeclareMathOperator{\\ebb}{ebb}
++++

== In stem:[\\ebb]

* stem:[\\tide \\ebb]
`,
    'b.adoc': '= B\n\nlatexmath:[\\tide] «error diagram-invalid»\n',
  }));

test('a broken formula is an error at its own line and column', async () => {
  const { findings } = await expectFindings({
    'm.adoc': `= T

Fine latexmath:[x],
but latexmath:[y] and latexmath:[\\frac{1}] are not. «error diagram-invalid: Missing argument for \\frac»

[latexmath]
++++
a +
\\sqrt{b «error diagram-invalid: Missing close brace»
+ c
++++

[latexmath]
++++
\\alpha

\\begin{nonsense} x \\end{nonsense} «error diagram-invalid: Unknown environment»
++++
`,
  });
  expect(findings[0]).toMatchObject({ column: 23, endColumn: 43 });
});

test('a broken formula is shown as its source', async () => {
  expect((await build('html', 'latexmath:[\\frac{<}]\n')).text).toContain('<code>\\frac{&lt;}</code>');
});

test('a manual with its own MathJax keeps it, and its macros raise no alarm', async () => {
  const source = '= T\n:stem: latexmath\n:mathjaxdir: mathjax\n\nstem:[\\own]\n';
  const { text, findings } = await build('html', source);
  expect(text).toContain('\\(\\own\\)');
  expect(text).toContain('src="mathjax/MathJax.js');
  expect(findings).toEqual([]);
  await expectFindings({ 'm.adoc': source });
});

test('AsciiMath keeps every letter of a word, and TeX has its usual packages', async () => {
  const { mathml } = await drawn('width', { notation: 'asciimath' });
  expect(mathml?.replace(/<[^>]*>|\s/g, '')).toBe('width');
  for (const source of [
    '\\mathbb{R} \\mathfrak{g} \\bm{v}',
    '\\ce{H2O}',
    '\\cancel{x} \\color{red} \\text{é ж}',
    '\\require{physics} \\dv{x}',
  ])
    expect(shapesOf((await drawn(source)).svg)?.length).toBeGreaterThan(1);
});
