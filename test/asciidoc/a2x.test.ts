import { expect, test } from 'vitest';
import { a2xDefaults } from '../../src/asciidoc/a2x.js';
import { FORMAT_NAMES } from '../../src/formats/index.js';

test.for([
  ['// a2x: -f pdf -d book', { formats: ['pdf'], attributes: { doctype: 'book' } }],
  ['//a2x: -fepub -dbook -atoc', { formats: ['epub'], attributes: { doctype: 'book', toc: '' } }],
  ['// a2x: --format=text --doctype article', { formats: ['text'], attributes: { doctype: 'article' } }],
  ['// a2x: -f pdf\r\n// a2x: -f chunked\r\n', { formats: ['chunked'], attributes: {} }],
  [`// a2x: -a "x=a b=c" --attribute y='d e' -a toc!`, { attributes: { x: 'a b=c', y: 'd e', toc: null } }],
  ['// a2x: --dblatex-opts "-d -f x" --asciidoc-opts="-a y" -v -D out -a z', { attributes: { z: '' } }],
  ['// a2x: -f rtf -a =x -a', { attributes: {} }],
  ...['tex', 'dvi', 'ps', 'odt', 'htmlhelp'].map(
    (format) => [`// a2x: -f ${format}`, { formats: [format], attributes: {} }] as const,
  ),
  ['Write // a2x: -f pdf in a comment.', { attributes: {} }],
] as const)('reads %j', ([text, expected]) => {
  expect(a2xDefaults(`= Title\n${text}`, FORMAT_NAMES)).toEqual(expected);
});
