import { expect, test } from 'vitest';
import { CONFIG, createRepository } from '../../support/repository.js';
import { buildPdf } from './build.js';
import { squareFont } from './square-font.js';

test('the configuration sets paper and margins, and a manual overrides it', async (context) => {
  const files = { [CONFIG]: 'pdf: { paper: letter, margins: 1in 2in }\n' };
  const plain = await buildPdf(context, 'Text\n', files);
  expect(plain.info()).toContain('612 x 792 pts');
  expect(plain.word('Text').left).toBeCloseTo(144);

  const own = await buildPdf(
    context,
    ':pdf-page-size: [6in, 9in]\n:pdf-page-layout: landscape\n:pdf-page-margin: 50\n\nText\n\n[.portrait]\n<<<\n\nMore\n',
    files,
  );
  expect(own.info()).toMatch(/1 size: +648 x 432 pts.*2 size: +432 x 648 pts/s);
  expect(own.word('Text').left).toBeCloseTo(50);
});

test('a page that cannot be had is a warning in a manual, and an error in the configuration', async (context) => {
  const pdf = await buildPdf(
    context,
    '= T\n:pdf-page-size: A44\n:pdf-page-margin: 9in\n:pdf-theme: mine.yml\n\nText\n',
  );
  expect(pdf.warnings.map(({ line, message }) => `${line} ${message}`)).toEqual([
    expect.stringMatching(/^2 .*pdf-page-size, which is "A44"/),
    expect.stringMatching(/^3 .*no room for text/),
    expect.stringMatching(/^4 The theme "mine.yml" is not in the repository.*themes/),
  ]);
  expect(pdf.info()).toContain('(A4)');
  await expect(buildPdf(context, 'Text\n', { [CONFIG]: 'pdf:\n  paper: A44\n' })).rejects.toThrow(
    /galley.yml:2: .*"A44", which is no paper size/,
  );
});

const CHINESE = '= Guide\n:lang: zh-CN\n\nPlain é → ✓.\n\n港口\n指南 `港`\n';

test('a character that no font has gets a warning that says how to add one', async (context) => {
  const pdf = await buildPdf(context, '= Guide\n\nPlain é → ✓.\n\n항구\n안내 `항`\n');
  expect(pdf.findings).toEqual(['manual.adoc:5 format-unsupported']);
  expect(pdf.warnings[0].message).toMatch(
    /^No font has 항 \(U\+D56D\), 구 .*, 내 \(U\+B0B4\), so .*galley\.yml: pdf: \{ fonts: \{ fallback:/,
  );
});

test('Chinese and Japanese need no font in the repository, and get no space at a line end', async (context) => {
  const chinese = await buildPdf(context, ':lang: zh-CN\n\n先加油\n再点灯。先\n**再点**灯。\n');
  expect(chinese.findings).toEqual([]);
  expect(chinese.pages()[0]).toContain('先加油再点灯。先再点灯。');
  expect(chinese.fonts()?.join()).toMatch(/NotoSansSC.*NotoSansSC/);

  const japanese = await buildPdf(context, '直ぐに点けて。\n');
  expect(japanese.findings).toEqual([]);
  expect(japanese.fonts()?.join()).toMatch(/^(?!.*SC).*NotoSansJP/);
});

test('emphasis is visible in Chinese, which has no italics', async (context) => {
  const [plain, marked] = await Promise.all(
    ['重点', '__重点__'].map((text) => buildPdf(context, `${text}\n`)),
  );
  expect(marked.pages()).toEqual(plain.pages());
  expect(marked.inkedPixels()).toBeGreaterThan(plain.inkedPixels());
});

test('an option is never split after its dashes', async (context) => {
  const lines = Array.from(
    { length: 12 },
    (_, index) => `${'mm '.repeat(19)}${'i'.repeat(3 * index)} \`--staged\` --cached`,
  );
  const pdf = await buildPdf(context, `:text-align: left\n\n${lines.join('\n\n')}\n`);
  const options = pdf.words().filter(({ text }) => /-|staged|cached/.test(text));
  expect(options.map(({ text }) => text)).toEqual(lines.flatMap(() => ['--staged', '--cached']));
  expect(options.some(({ text, left }) => text === '--staged' && left < 70)).toBe(true);
});

test('an icon is drawn, in the colour of its role', async (context) => {
  const pdf = await buildPdf(context, ':icons: font\n\nA icon:heart[2x,role=red] and icon:no-such[].\n');
  expect(pdf.pages()[0]).toMatch(/^A and \[no.such\]/);
  expect(pdf.colours()).toContain('#bf0000');
  expect(pdf.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('no icon "no-such"')]);
});

test("the repository's fonts are named by file, folder or glob", async (context) => {
  const pdf = await buildPdf(context, CHINESE, {
    [CONFIG]:
      'pdf:\n  fonts: { fallback: fonts/han, headings: "fonts/head*.ttf", body: [fonts/Body.TTF, fonts/none.otf, fonts/web.woff2] }\n',
    'fonts/han/one.ttf': squareFont('Han One', '港口'),
    'fonts/han/two.ttf': squareFont('Han Two', '指南'),
    'fonts/han/LICENSE': 'Not a font',
    'fonts/heads.ttf': squareFont('Head Condensed', 'Guide'),
    'fonts/Body.TTF': squareFont('Body', 'Plain'),
    'fonts/web.woff2': 'wOF2',
  });
  expect(pdf.warnings.map(({ path, message }) => `${path} ${message}`).sort()).toEqual([
    expect.stringMatching(/galley.yml No font is at "fonts\/none.otf"/),
    expect.stringMatching(/galley.yml fonts\/web.woff2 is not a TrueType or OpenType font/),
  ]);
  expect(pdf.fonts()).toEqual(expect.arrayContaining(['HanOne', 'HanTwo', 'HeadCondensed', 'Body']));
  expect(pdf.pages()[0]).toContain('港口指南');
});

test("the machine's fonts are not used, even under the name of one of Galley's", () => {
  const repository = createRepository({
    'manual.adoc': `${CHINESE}\nimage::sign.svg[]\n`,
    'sign.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><text y="20" font-family="DejaVu Sans">港 Port</text></svg>',
  });
  const home = createRepository().write({
    'fonts/serif.ttf': squareFont('Libertinus Serif', 'Plain港口指南'),
  });
  home.write({ 'fonts.conf': `<fontconfig><dir>${home.path('fonts')}</dir></fontconfig>` });
  const [usual, other] = [
    {},
    { FONTCONFIG_FILE: home.path('fonts.conf'), TYPST_FONT_PATHS: home.path('fonts') },
  ].map((env) => {
    expect(repository.run(['build', '--format', 'pdf', '--no-cache'], { env }).status).toBe(0);
    return repository.read('manual.pdf');
  });
  expect(other.equals(usual)).toBe(true);
});
