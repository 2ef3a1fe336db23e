import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSearch, findTerms } from '../../../src/formats/chunked/search.js';

const section = (title: string, text: string, parents: string[] = []) => ({
  url: title,
  title,
  text,
  parents,
});
const search = createSearch([
  section('Care', 'Polish the lamp. A lamp likes oil, and oil likes a lamp. Use the clamp.'),
  section('3. Lamps', 'They give light.'),
  section('Wicks', 'Trim with scissors. It’s done in the Straße by a café.', ['Maintenance']),
  section('Calls', 'Call fence.i, getLanternState() or $p before C++ does. An oil can.'),
  section('点灯', '先加油再点灯。灯芯需要修剪。'),
  section('שלום', 'בְּרֵאשִׁית'),
  section('ガス', 'ランプの使い方'),
]);

test.for([
  ['lamp', ['3. Lamps', 'Care']],
  ['LAM', ['3. Lamps', 'Care']],
  ['lamp polish', ['Care']],
  ['"oil can"', ['Calls']],
  ['maintenance scissors', ['Wicks']],
  ['cafe strasse', ['Wicks']],
  ["it's", ['Wicks']],
  ['scisors?', ['Wicks']],
  ['fence.i', ['Calls']],
  ['lantern', ['Calls']],
  ['$p c++', ['Calls']],
  ['油', ['点灯']],
  ['修剪灯芯', ['点灯']],
  ['בראשית', ['שלום']],
  ['ランプ', ['ガス']],
  ['カス', []],
  ['amp', []],
  ['lamp zebra', []],
  ['  ', []],
] as const)('%s finds %j', ([query, titles]) => {
  expect(search(query).hits.map((hit) => hit.section.title)).toEqual(titles);
});

test('an excerpt shows the place that has all the words, though folding changes the length of the text', () => {
  const text = `wick ${'Straße… '.repeat(200)}trim the wick ${'again '.repeat(60)}`;
  const [hit] = createSearch([section('A', text)])('wick trim').hits;
  expect(hit!.excerpt).toMatch(/^…(?:Straße… )+trim the wick (?:again )+again…$/);
  expect(findTerms('Große Straße', ['strasse', 'stra'])).toEqual([[6, 12]]);
});

test('any word of any text is found, and marked within the text', () => {
  const word = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'aZß.İ“…ﬁ灯'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
    minLength: 1,
  });
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), (words) => {
      const text = words.join(' ').normalize();
      const query = text.split(/\s/)[0]!;
      const { terms, total } = createSearch([section('', text)])(query);
      if (/^[\p{L}\p{N}][^"]*$/u.test(query)) expect(total).toBe(1);
      let last = 0;
      for (const [start, end] of findTerms(text, terms)) {
        expect(last <= start && start < end && end <= text.length).toBe(true);
        last = end;
      }
    }),
    { seed: 17, numRuns: 300 },
  );
});
