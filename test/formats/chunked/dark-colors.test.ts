import { expect, test } from 'vitest';
import { addDarkColors } from '../../../src/formats/chunked/dark-colors.js';

/** Writes each colour for both themes as ‹colour›. */
const brief = (css: string) =>
  addDarkColors(css).replace(/light-dark\((.*?),oklch\(from \1 .*? h\)\)/g, '‹$1›');

test.for([
  ['p{color:#333}', 'p{color:#333;color:‹#333›}'],
  ['color: Teal', 'color: Teal;color: ‹Teal›'],
  [
    'p{COLOR: rgb(1, 2, 3) !important;}',
    'p{COLOR: rgb(1, 2, 3) !important;COLOR: ‹rgb(1, 2, 3)› !important;}',
  ],
  ['p{border-top:1px solid white}', 'p{border-top:1px solid white;border-top:1px solid ‹white›}'],
  ['p{background:url(a;b#fff) #fff}', 'p{background:url(a;b#fff) #fff;background-color:‹#fff›}'],
  ['p{--a:#fff;background:var(--a)}', 'p{--a:#fff;background:var(--a);background-color:‹var(--a)›}'],
])('%s gains dark colours', ([css, expected]) => {
  expect(brief(css)).toBe(expected);
});

test.for([
  'p{color:inherit;background:none;border:0;outline-color:red;--color:red}',
  'p{--a:url(x);background:var(--a)}',
  '/* color: red; */ a.color:hover{content:"color: red;"} color:hover{margin:0}',
  '@supports (color: red) {p{margin:0}}',
  'p{color:#333} @media (prefers-color-scheme: dark){p{color:#ccc}}',
])('%s stays as it is', (css) => {
  expect(addDarkColors(css)).toBe(css);
});

test('reaches into an imported stylesheet', () => {
  const imported = `@import url("data:text/css;charset=utf-8;base64,${btoa('p{color:red}')}");`;
  expect(atob(/base64,([^"]*)/.exec(addDarkColors(imported))![1]!)).toBe(addDarkColors('p{color:red}'));
});

test('passes over an embedded image of any size', () => {
  const css = `p{background:#fff url("data:image/png;base64,${'A'.repeat(20_000_000)}")}`;
  expect(addDarkColors(css).slice(css.length - 1)).toMatch(/^;background-color:light-dark\(#fff,[^"]*\}$/);
});

test.for(['color:', 'background:a/', 'url(', '--a-'])(
  'gets through a broken stylesheet of many %s',
  (piece) => {
    const css = `p{color:${piece.repeat(100_000)}"`;
    expect(addDarkColors(css) === css).toBe(true);
  },
);
