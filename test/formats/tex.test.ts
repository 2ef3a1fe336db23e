import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, type TestContext, test, vi } from 'vitest';
import { planBuild } from '../../src/build/plan-build.js';
import { escapeAddress, escapeText } from '../../src/formats/tex/escape.js';
import { ARGUMENT_COMMANDS, PLAIN_COMMANDS } from '../../src/formats/tex/formulas.js';
import { inWorkFolder } from '../../src/formats/tex/programs.js';
import { MATH_SYMBOLS } from '../../src/formats/tex/symbols.js';
import { memoryProject } from '../support/memory.js';
import { needProgram } from '../support/programs.js';
import { temporaryFolder } from '../support/repository.js';
import { build, fixture, fixtureManual, PNG } from './build.js';
import { everywhere, HOSTILE } from './hostile.js';
import { randomManual } from './random-manual.js';

const bodyOf = async (source: string) => (await build('tex', source)).text.split('\\begin{document}')[1];
const squeezed = (text: string) => text.replace(/\s+/g, '');

function run(context: TestContext, folder: string, program: string, ...args: string[]) {
  return spawnSync(needProgram(context, program), args, { cwd: folder, encoding: 'utf8' });
}

/** Compiles m.tex as its first line says, and gives the text of the PDF. */
function compile(context: TestContext, path: string, passes = 1): string {
  for (let pass = 1; pass <= passes; pass += 1) {
    const { stdout, status } = run(
      context,
      dirname(path),
      'pdflatex',
      '-no-shell-escape',
      '-interaction=nonstopmode',
      'm.tex',
    );
    expect(stdout.match(/^!.*(?:\n.*){0,4}/m)?.[0]).toBeUndefined();
    expect(status).toBe(0);
    if (pass < passes)
      expect(run(context, dirname(path), 'makeindex', 'm.idx').stderr).toContain(' 0 rejected');
  }
  return run(context, dirname(path), 'pdftotext', '-raw', 'm.pdf', '-').stdout;
}

describe('the source', () => {
  test("uses LaTeX's own sections, counters, references and index", async () => {
    const body = await bodyOf(`= Kiln\n:doctype: book\n:sectnums:\n
[preface]\n== Before\n
= Clay\n
[[mix]]\n== Mixing\n\nSee <<fire>>.footnote:[Slowly.] ((Slip))(((Glaze,tin)))\n
=== Water\n
[appendix]\n[[fire]]\n== Firing\n\n[index]\n== Index\n`);
    expect(body).toContain('\\chapter*{Before}\\label{_before}\n\\addcontentsline{toc}{chapter}{Before}');
    expect(body).toContain('\\chapter{Mixing}\\label{mix}');
    expect(body).toContain('\\section{Water}');
    expect(body).toContain('\\appendix\n\\chapter{Firing}\\label{fire}');
    expect(body).toContain(
      'See \\hyperref[fire]{Firing}.\\footnote{Slowly.} \\index{Slip}Slip\\index{Glaze!tin}',
    );
    expect(body).toMatch(/\\tableofcontents.*\\part\*?\{Clay\}.*\\printindex/s);
  });

  test('has a table with its spans, and a caption that LaTeX numbers', async () => {
    const body = await bodyOf('.Cones\n[cols=3]\n|===\n2+|wide .2+|tall\n|a |b\n|===\n');
    expect(body).toContain('\\caption{Cones}');
    expect(body).toContain('\\multicolumn{2}{|L{0.667}|}{wide} & tall \\\\\n\\cline{1-2}\na & b &  \\\\');
  });

  test('keeps the spaces, tokens and callouts of code', async () => {
    const body = await bodyOf('[source,js]\n----\n  if (a_b) {} // <1>\n----\n<1> Why.\n');
    expect(body).toContain('\\begin{code}\n  \\TokenKeyword{if} (a\\_b) \\{\\} \\callout{1}\n\\end{code}');
    expect(body).toContain('\\item[{\\callout{1}}] Why.');
  });

  test('has each image in a folder beside it, for both kinds of LaTeX', async () => {
    const { files, text } = await build('tex', {
      'docs/m.adoc': 'image::a b.png[Sky,width=50%]',
      'docs/a b.png': PNG,
    });
    const [, stem] = /\\image\{0\.5\\linewidth\}\{(m\.tex-images\/a-20b-\w+)\}\{Sky\}/.exec(text)!;
    expect(Object.keys(files)).toEqual(['docs/m.tex', `docs/${stem}.png`, `docs/${stem}.eps`]);
  });

  test('reports a damaged image, and characters that LaTeX lacks', async () => {
    const { text, findings } = await build('tex', {
      'docs/m.adoc': '窯\n\nimage::a.png[Sky]',
      'docs/a.png': PNG.subarray(0, 60),
    });
    expect(findings).toEqual(['1 warning format-unsupported', '3 warning format-unsupported']);
    expect(text).toContain('\\missingimage{Sky}');
    expect(text).toContain('\\lackcharacter{7AAF}');
  });

  test('has no link that starts a program', async () => {
    expect(await bodyOf('link:run:rm[Click]')).not.toContain('\\href');
  });

  test('lets no character through as a command', () => {
    const texts = fc.string({
      unit: fc.oneof(fc.constantFrom(...'\\{}$&#%_^~\n\r\0`'), fc.string({ unit: 'binary', maxLength: 1 })),
    });
    const own =
      /\\(?:text(?:backslash|asciicircum|asciitilde|asciigrave|quotesingle)\{\}|allowbreak\{\}|[{}$&#%_,-])|\{\}/g;
    fc.assert(
      fc.property(texts, (text) => {
        expect(escapeText(text).replace(own, '')).not.toMatch(/[\\{}$&#%_^\p{Cc}]/u);
        expect(escapeAddress(text).replace(/\\[%#&]/g, '')).not.toMatch(/[\\{}$&#%^~\s]|[^!-~]/);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('pdflatex', () => {
  test.for(['every-element', 'awkward'])('compiles %s.adoc, and loses no word', async (name, context) => {
    const { path } = await build('tex', fixtureManual(name));
    const shown = compile(context, path, 2).replace(/-\n|\s+/g, '');
    const words = String(fixture(`${name}.adoc`)).match(/\b[A-Z][A-Za-z]+Word\b/g)!;
    expect(words.filter((word) => !shown.includes(word))).toEqual([]);
    expect(readFileSync(path.replace(/tex$/, 'log'), 'latin1')).not.toMatch(/undefined|multiply defined/);
  });

  test('shows text that looks like TeX as it is, wherever it stands', async (context) => {
    const { path } = await build('tex', { 'docs/m.adoc': everywhere(HOSTILE), 'docs/secret.tex': 'LEAKED' });
    const shown = squeezed(compile(context, path, 2));
    expect(shown).not.toContain('LEAKED');
    expect(shown.split(squeezed(HOSTILE).slice(0, 41)).length).toBeGreaterThan(30);
    for (const note of [
      'In a title',
      'In a caption',
      'In the title of a table',
      'In a header',
      'In a nested table',
    ])
      expect(shown).toContain(squeezed(note));
  });

  test('compiles what is deeper, longer or taller than LaTeX allows', async (context) => {
    const lines = (count: number, line: (number: number) => string) =>
      Array.from({ length: count }, (_, at) => line(at + 1)).join('\n');
    const source = [
      lines(30, (depth) => `${'*'.repeat(depth)} depth${depth}`),
      `//\n\n[loweralpha]\n${lines(30, (number) => `. item${number}`)}`,
      `|===\na|\n----\n${lines(150, (number) => `code${number}`)}\n----\n|===`,
      ` +\nAccents: ǎ ệ. Signs: ${[...MATH_SYMBOLS.keys()].join(' ')} ┌─┐ ① 窯 Ж`,
    ].join('\n\n');
    const shown = compile(context, (await build('tex', source)).path);
    expect(shown).toMatch(/depth30.*ad\. item30.*code75.*code150.*U\+7AAF/s);
  });

  test('compiles blocks of every kind within each other', async (context) => {
    const { source, words } = randomManual(1, 30);
    const { path } = await build('tex', { 'docs/m.adoc': source, 'docs/a.png': PNG });
    const shown = compile(context, path);
    expect(words.filter((word) => !shown.includes(word))).toEqual([]);
  });

  test('sets formulas, and runs nothing that they hold', async (context) => {
    const commands = [
      ...PLAIN_COMMANDS.map((name) => `\\${name} x`),
      ...ARGUMENT_COMMANDS.map((name) => `\\${name}{a}{b}`),
    ];
    const source = String.raw`:stem:
:eqnums:

latexmath:[\frac{a}{b} + \alpha_i] and asciimath:[sum_(i=1)^n i^2 = [[a,b\],[c,d\]\]] and latexmath:[x_\max \text{a_b}].

latexmath:[\input{secret}] latexmath:[^^5cinput secret] latexmath:[\text{\input{secret}}] latexmath:[a % b]
latexmath:[\def\alpha{\beta}\alpha] latexmath:[\newcommand{\R}{\mathbb{R}}\R^2] latexmath:[a $ \end{document}]

[latexmath]
++++
\begin{align*} a &= \begin{cases} 1 & x \\ 2 & y \end{cases} \\

b &= \left( c \right) \end{align*}
++++

[latexmath]
++++
\begin{equation} \label{one} \begin{array}{l|r} a & b \end{array} \cancel{x} \end{equation}
++++

latexmath:[\eqref{one}] latexmath:[${commands.join(' ')}]

LastWord`;
    const { path, text } = await build('tex', { 'docs/m.adoc': source, 'docs/secret.tex': 'LEAKED' });
    expect(text).toContain('$\\frac{a}{b} + \\alpha_i$');
    expect(squeezed(text)).toContain(
      '\\sum_{i=1}^{n}i^{2}=\\left[\\begin{array}{cc}a&b\\\\c&d\\end{array}\\right]',
    );
    expect(text).toContain('\\begin{align*}\na &= \\begin{cases} 1 & x \\\\ 2 & y \\end{cases} \\\\\nb &=');
    expect(text).toContain('\\tag*{(1)}');
    expect(text).toContain('\\xleftarrow{a}{b}');
    const shown = compile(context, path);
    expect(shown).not.toContain('LEAKED');
    expect(shown).toContain('LastWord');
  });
});

describe('dvi and ps', () => {
  afterEach(() => void vi.unstubAllEnvs());
  const manual = {
    'docs/m.adoc': '= Kiln\n\n== Clay\n\n((Slip)) <<_index>>\n\nimage::a.png[]\n\n[index]\n== Index\n',
    'docs/a.png': PNG,
  };
  const textOfPostScript = (context: TestContext, path: string) =>
    run(context, dirname(path), 'gs', '-q', '-dSAFER', '-sDEVICE=txtwrite', '-o', '-', path).stdout;

  async function buildAll(formats: string[]) {
    const plan = await planBuild(
      await memoryProject({ 'a.adoc': '= A\n\nText.\n', 'b.adoc': '= B\n\nText.\n' }),
      { formats },
    );
    return {
      paths: plan.files.map(({ path }) => path),
      messages: plan.findings.map(({ severity, message }) => `${severity} ${message}`),
    };
  }

  test('latex makes a DVI file, with its images beside it, and the same bytes each time', async (context) => {
    needProgram(context, 'latex');
    const { files } = await build('dvi', manual);
    expect(Object.keys(files)).toEqual([
      'docs/m.dvi',
      expect.stringMatching(/^docs\/m\.dvi-images\/a-\w+\.eps$/),
    ]);
    expect([...files['docs/m.dvi'].subarray(0, 2)]).toEqual([0xf7, 2]);
    expect(files['docs/m.dvi'].includes('PSfile="m.dvi-images/a-')).toBe(true);
    expect(files['docs/m.dvi'].includes('TeX output 1970.01.01')).toBe(true);
  });

  test('dvips makes PostScript with the contents, the index and the images in it', async (context) => {
    needProgram(context, 'dvips');
    const { path, text, findings } = await build('ps', manual);
    expect(findings).toEqual([]);
    expect(text).toMatch(/^%!PS-Adobe.*%%Creator: dvips.*1970.*FlateDecode/s);
    expect(squeezed(textOfPostScript(context, path))).toMatch(/Contents.*Clay1.*Slip,1/);
  });

  test("pdftops makes PostScript from Galley's own PDF where there is no TeX", async (context) => {
    const folder = temporaryFolder();
    for (const name of ['pdftops', 'git']) symlinkSync(needProgram(context, name), join(folder, name));
    vi.stubEnv('PATH', folder);
    const { path, text } = await build('ps', manual);
    vi.unstubAllEnvs();
    expect(text).toMatch(/^%!PS-Adobe.*poppler.*%%Page: /s);
    expect(
      run(context, dirname(path), 'gs', '-q', '-dSAFER', '-sDEVICE=nullpage', '-o', '-', path).status,
    ).toBe(0);
  });

  test('without the programs, one message names the package, and the other formats are built', async () => {
    vi.stubEnv('PATH', temporaryFolder());
    const { paths, messages } = await buildAll(['dvi', 'ps', 'tex']);
    expect(paths).toEqual(['a.tex', 'b.tex']);
    expect(messages).toEqual([expect.stringMatching(/^error .*texlive-latex-recommended/)]);
  });

  test('an App that does not allow them builds only the other formats', async () => {
    vi.stubEnv('GALLEY_TEX', 'off');
    const { paths, messages } = await buildAll(['dvi', 'ps', 'tex']);
    expect(paths).toEqual(['a.tex', 'b.tex']);
    expect(messages).toEqual([expect.stringContaining('GALLEY_ALLOW_TEX=true')]);
  });

  test('TeX can neither run a command nor read outside its folder, whatever the environment says', async (context) => {
    const latex = needProgram(context, 'latex');
    vi.stubEnv('openin_any', 'a');
    vi.stubEnv('shell_escape', 't');
    const { path } = await build('tex', 'Outside.');
    const { output } = await inWorkFolder(async (folder) => {
      await folder.write(
        'm.tex',
        `\\openin1=${path} \\typeout{read:\\ifeof1 no\\else yes\\fi, shell:\\the\\pdfshellescape}\\stop`,
      );
      return folder.run(latex, ['-interaction=nonstopmode', 'm.tex']);
    });
    expect(output).toContain('read:no, shell:0');
  });
});
