import { expect, test } from 'vitest';
import { prosePassages } from '../../src/rules/spelling/prose.js';
import { wordsIn } from '../../src/rules/spelling/words.js';
import { bytes, CONFIG, createRepository } from '../support/repository.js';

const ON = 'rules: { spelling: warning }\n';
const WORDS = '.github/galley-words.txt';
const spelt = ({ findings }: any) =>
  findings.map((one: any) => `${one.path}:${one.line}:${one.column} ${/"(.*?)"/.exec(one.message)?.[1]}`);

test.each([
  [
    '[cols="2*m,3"]\n|===\n|no |no\nno |one\n2+|no l|no\nd|two |no |three\n|===\n```no\n|===\n|four\n|===',
    'one two three four',
  ],
  ['[cols=2*<m,format=csv]\n|===\nno, no\n|===\none', 'one'],
  ['one `two` three ``fo``ur `fi\nve` six', 'one three six'],
  [
    "_one_ __two__ *three* [role]#four# **un**five caf&eacute; \"`six`\" '`seven`' it`'s",
    'one two three four six seven it',
  ],
  ['+no+ ++no++ pass:q[no] stem:[no] kbd:[no] {no} [[no]] (((no))) ((one))', 'one'],
  [
    '<<no>> <<no,one>> xref:no.adoc#no[two] https://no.example/no[three^,window=no] footnote:no[four]',
    'one two three four',
  ],
  [
    ':no: no\n[no,role=no]\nimage::no.png[]\n== One\n.Two\n|three|four\nfive:: six',
    'One Two three four five six',
  ],
  [
    'no.txt .no no_no noNo n0 /no/no no@no.no a I PDF URLs 日本語 one/two well-met don’t wait...what',
    'one two well met don’t wait what',
  ],
])('prose is told from markup and code: %j', (text, expected) => {
  const lines = text.split('\n').map((one, index) => ({ path: 'a.adoc', line: index + 1, text: one }));
  expect(
    prosePassages(lines)
      .flatMap(wordsIn)
      .map((word) => word.text)
      .join(' '),
  ).toBe(expected);
});

test('game text and prose are checked at their places, and code is not', () => {
  const repository = createRepository({
    'manual.adoc': '= Guide\n\n// cmnt\ninclude::part.adoc[]\n\n----\nlistng\ninclude::game.alan[]\n----\n',
    'part.adoc': 'Use `wrng` here.\n😀 You recieve it, and recieve it.\n',
    'game.alan': bytes(
      `-- cmnt\nThe lampp Name 'nme' System "rmm".\n"\xA1Hi: $pyou$nsee $+1s, un$$ble\n  and$iteh end."\n`,
    ),
    'other.txt': 'wrng\n',
  });
  expect(repository.check().brief).toEqual([]);
  const result = repository.write({ [CONFIG]: ON }).check();
  expect(spelt(result)).toEqual(['game.alan:4:8 teh', 'part.adoc:2:7 recieve']);
  expect(result.findings.at(-1).message).toBe(
    `Unknown word "recieve", here and in 1 more place in this file. Did you mean "receive"? If it is right, add it to ${WORDS}.`,
  );
});

test('a change answers only for words that are new to the repository', () => {
  const repository = createRepository({
    [CONFIG]: ON,
    [WORDS]: 'Xyzzy\n',
    'a.alan': '"A gurk says xyzzy."\n',
  });
  repository.write({ 'b.alan': `"The Gurk's frotz."\n` }).git('add', '-A');
  const result = repository.check('--base', 'HEAD');
  expect([spelt(result), result.existing]).toEqual([['b.alan:1:13 frotz'], 2]);
  const { stdout, stderr } = repository.galley('hook', 'run');
  expect((stdout + stderr).match(/Unknown word "\w+/g)).toEqual(['Unknown word "frotz']);
  repository.write({ [WORDS]: '\ufeff# Spells\r\nfrotz # light\r\n' });
  expect(spelt(repository.check('--base', 'HEAD'))).toEqual(['a.alan:1:14 xyzzy']);
});

test('a Hunspell dictionary of the repository is read in its own encoding; exclusions and copies are left out', () => {
  const repository = createRepository({
    [CONFIG]: `${ON}spelling: { dictionary: d/es.dic, exclude: "old/**" }\nstripped: [{ from: src, to: dist }]\n`,
    'd/es.aff': 'SET ISO8859-1\r\nSFX S Y 1\r\nSFX S 0 s .',
    'd/es.dic': bytes('2\r\nni\xF1o/S\r\nlos\r\n'),
    'src/a.alan': '"Los niños walk."',
    'dist/a.alan': '"Los niños walk."',
    'old/a.alan': '"walk"',
  });
  expect(spelt(repository.check())).toEqual(['src/a.alan:1:12 walk']);
  repository.write({ [CONFIG]: `${ON}spelling: { dictionary: [en, d/es.dic] }\n` });
  expect(spelt(repository.check())).toEqual([]);
  expect(repository.write({ 'd/es.aff': null }).galley('check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${CONFIG}:2: "spelling" needs d/es.aff`),
  });
});
