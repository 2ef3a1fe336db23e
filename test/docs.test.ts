import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { configSchema, parseConfig } from '../src/project/parse-config.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path: string) => readFileSync(path, 'utf8');
const prose = (path: string) => read(path).replace(/^ *```.*?^ *```$/gms, '');
const anchors = (path: string) =>
  Array.from(prose(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const links = Array.from(
    prose(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
  );
  const dead = links.filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchors(path).includes(anchor));
  });
  expect(dead.map(([link]) => link)).toEqual([]);
});

test('every configuration in the docs is valid', () => {
  const examples = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/^```yaml\n(.*?)^```$/gms), ([, text]) => ({ page, text: text! })),
  );
  const ours = examples.filter(({ text }) => text.match(/^\w*/)![0] in configSchema.shape);
  expect(ours.length).toBeGreaterThan(5);
  for (const { page, text } of ours) expect(() => parseConfig(text, page)).not.toThrow();
});

test('each source file that the page on architecture names exists', () => {
  const named = read('docs/architecture.md').match(/(?<=`)[a-z]+\/[a-z/-]+\.ts(?=`)/g)!;
  expect(named.filter((path) => !existsSync(path) && !existsSync(`src/${path}`))).toEqual([]);
});
