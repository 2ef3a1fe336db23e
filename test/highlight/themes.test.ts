import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseTheme } from '../../src/config/highlight-files.js';
import { THEME_NAMES } from '../../src/config/highlight-names.js';
import { shippedTheme } from '../../src/highlight/themes.js';
import { CONFIG } from '../support/repository.js';
import { block, page } from './page.js';

/** As WCAG defines it. */
function contrast(...colours: string[]) {
  const luminances = colours.map((hex) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const value = Number.parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0.05),
  );
  return Math.max(...luminances) / Math.min(...luminances);
}

test.each(THEME_NAMES)('the theme %s is valid, and legible on each of its backgrounds', (name) => {
  const text = readFileSync(`config/themes/${name}.json`, 'utf8');
  expect(parseTheme(text, name)).toEqual(JSON.parse(text));
  const theme = shippedTheme(name);
  const styles = [{}, { color: theme.link }, ...Object.values(theme.tokens), ...Object.values(theme.roles)];
  const faint = [theme.background, theme.highlightedLine, theme.mark.background!].flatMap((ground) =>
    styles
      .map(({ color = theme.color, background = ground }: any) => [color, background])
      .filter((pair) => contrast(...pair) < 4.5),
  );
  expect(faint).toEqual([]);
  expect(contrast(theme.lineNumber, theme.background)).toBeGreaterThan(4.5);
});

test.each([
  ['js', '', 'default'],
  ['js,role="wide dark"', '', 'dark'],
  ['alan,role=lib', '', 'dark'],
  ['alan,role=tutorial', '', 'light'],
  ['js,role=lib', '', 'default'],
  ['alan,role=constructor', '', 'default'],
  ['alan,role=lib', 'lib: light', 'light'],
  ['js', 'default: dark', 'dark'],
  ['js,role=default', 'default: dark', 'dark'],
] as const)('[source,%s] with the themes {%s} is %s', async (attributes, themes, expected) => {
  const { html, css } = await page(block(attributes, 'a'), {
    [CONFIG]: `highlight: { themes: {${themes}} }`,
  });
  const [name] = /theme-[\w-]+/.exec(html)!;
  expect(css).toContain(`pre.${name}.highlight{background:${shippedTheme(expected).background};`);
  expect(new Set(css.match(/theme-[\w-]+/g))).toEqual(new Set([name]));
});

test('a role that is named like a theme does not take over the blocks that have that theme', async () => {
  const source = block('alan,role=lib', 'a') + block('js,role=dark', 'a');
  const { html } = await page(source, { [CONFIG]: 'highlight: { themes: { dark: light } }' });
  expect(new Set(html.match(/theme-[\w-]+/g)).size).toBe(2);
});

test.each([
  ['rouge-style: monokai', 'dark'],
  ['highlightjs-theme: atom-one-dark', 'dark'],
  ['pygments-style: tango', 'default'],
] as const)('a document with :%s gets %s', async (entry, expected) => {
  expect((await page(`:${entry}\n\n${block('js', 'a')}`)).css).toContain(shippedTheme(expected).background);
});

test("a repository's theme lies over the one that it extends, and leaves that one alone", async () => {
  const [, theme] = /```yaml\n(extends:.*?)```/s.exec(
    readFileSync('docs/reference/highlighting.md', 'utf8'),
  )!;
  const { css } = await page(block('js,role=old', 'a'), {
    [CONFIG]: 'highlight: { themes: { old: t.yml } }',
    't.yml': theme!,
  });
  expect(css).toContain('{background:#f0f0f0;');
  expect(css).toContain('.token.keyword{color:#555555;font-weight:bold}');
  expect(css).toContain(`.token.string{color:${shippedTheme('light').tokens.string!.color}}`);
  expect((await page(block('js,role=light', 'a'))).css).not.toMatch(/#f0f0f0|#555555/);
});

test.each([
  ['a: t.yml', 'color: "#000"\nbackground: #fff\n', /^t.yml:2: "background" must be a colour .* in quotes/],
  ['a: t.yml', 'color: "red}</style>"\n', /^t.yml:1: "color" must be a colour/],
  ['a: t.yml', 'tokens:\n  strng: { bold: true }\n', /^t.yml:2: .*Did you mean "string"/],
  ['a: t.yml', 'roles:\n  "a{": { bold: true }\n', /^t.yml:2: .* is no role/],
  ['a: drak', '', /Did you mean "dark"/],
  ['"a b": dark', '', /is no role/],
])('the themes {%s} with the file %j are refused', async (themes, text, message) => {
  await expect(page('a', { [CONFIG]: `highlight: { themes: {${themes}} }`, 't.yml': text })).rejects.toThrow(
    message,
  );
});
