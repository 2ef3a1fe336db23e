import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { printable, shellWord, shortened } from '../../src/core/printable.js';

test.each([
  ['café\t日本😀', 'café\t日本😀'],
  ['\x1b[2J\r\n\x07', '␛[2J␍␊␇'],
  ['\x9b\x7f\u202e', '\\x9B\\x7F\\u202E'],
  ['caf\udce9', 'caf\\xE9'],
  ['  ::error::x', '  \\::error::x'],
  ['a ##[error]x', 'a ##\\[error]x'],
])('printable(%j)', (text, shown) => {
  expect(printable(text)).toBe(shown);
  expect(printable(shown)).toBe(shown);
});

test('text is shortened between characters', () => {
  expect(shortened('😀😀😀', 3)).toBe('😀😀😀');
  expect(shortened('😀😀😀😀', 3)).toBe('😀😀…');
});

test('a shell reads each word back', () => {
  const words = ['origin/main', "it's $HOME", '`x` "y" \\', '', '*', '~'];
  const output = execFileSync('sh', ['-c', `printf '%s\\n' ${words.map(shellWord).join(' ')}`]);
  expect(output.toString()).toBe(`${words.join('\n')}\n`);
});
