import { execFileSync } from 'node:child_process';
import { decodeHTML } from 'entities';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildOf } from '../support/engine.js';
import { needProgram } from '../support/programs.js';
import { createRepository } from '../support/repository.js';

const name = fc.constantFrom('a', 'b', 'c', 'a-b.1');
const marker = fc
  .tuple(
    fc.constantFrom('# @', '// @', '\t-- @', '<!-- @ -->', 'x = 1; // @', '/*@*/', 'no@', '# @ ', '# @\t'),
    fc.constantFrom('tag', 'end'),
    name,
  )
  .map(([style, kind, tag]) => style.replace('@', `${kind}::${tag}[]`));
const file = fc
  .tuple(
    fc.array(fc.oneof(marker, fc.constantFrom('text', '  text', '      text', '')), {
      maxLength: 16,
      size: 'max',
    }),
    fc.constantFrom('\n', '\r\n'),
    fc.boolean(),
  )
  .map(
    ([lines, end, isClosed]) =>
      lines.map((line, index) => line.replace('text', `line ${index + 1}`)).join(end) + (isClosed ? end : ''),
  );

const tag = fc
  .tuple(fc.constantFrom('', '', '!'), fc.oneof(name, fc.constantFrom('*', '**')))
  .map((parts) => parts.join(''));
const number = fc.integer({ min: 1, max: 18 });
const range = fc.oneof(
  number.map(String),
  fc.tuple(number, fc.oneof(number, fc.constantFrom('', '-1'))).map((ends) => ends.join('..')),
);
const list = (key: string, item: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.array(item, { minLength: 1, maxLength: 4 }), fc.boolean())
    .map(([items, hasCommas]) => (hasCommas ? `${key}="${items}"` : `${key}=${items.join(';')}`));
const selector = fc
  .tuple(
    fc.oneof(
      tag.map((one) => `tag=${one}`),
      list('tags', tag),
      list('tags', tag),
      list('lines', range),
    ),
    fc.constantFrom('', '', ',indent=0', ',indent=3'),
  )
  .map((parts) => parts.join(''));

const listings = (html: string) =>
  Array.from(html.matchAll(/<pre>(.*?)<\/pre>/gs), ([, text]) => decodeHTML(text!));

test('includes take the same lines as in Ruby Asciidoctor', async (context) => {
  const ruby = needProgram(context, 'asciidoctor');
  // All cases go into one manual, since each start of Ruby takes as long as a hundred of them.
  const cases = fc.sample(fc.tuple(file, selector), { numRuns: 1500 });
  const blocks = cases.map(
    ([, attributes], index) => `----\nstart\ninclude::${index}.src[${attributes}]\nend\n----\n`,
  );
  const repository = createRepository().write({
    'm.adoc': `= M\n\n${blocks.join('\n')}`,
    ...Object.fromEntries(cases.map(([content], index) => [`${index}.src`, content])),
  });

  const theirs = listings(
    execFileSync(ruby, ['-q', '-o', '-', 'm.adoc'], { cwd: repository.root, encoding: 'utf8' }),
  );
  const ours = listings(String((await buildOf(repository)).bytes['m.html']));
  expect(theirs).toHaveLength(cases.length);
  expect(theirs.filter((text) => text.includes('line')).length).toBeGreaterThan(cases.length / 3);
  for (const [index, input] of cases.entries())
    expect({ input, lines: ours[index] }).toEqual({ input, lines: theirs[index] });
});
