import { expect, test } from 'vitest';
import { type CodeModes, playerText } from '../../src/alan/codes.js';
import { gameStrings } from '../../src/alan/text.js';

const DEFAULTS: CodeModes = { formatCodes: 'apply', parameterCodes: 'capitals' };
const stringsOf = (source: string) =>
  gameStrings(source, 'game.alan', DEFAULTS).map(({ line, text }) => `${line}: ${text}`);

test.each([
  ['several on a line', '"a" "b"\n"c"', ['1: a', '1: b', '2: c']],
  ['one over several lines', 'x\n"one\r\n\t  two" "three"', ['2: one two', '3: three']],
  ['doubled quotes', '"""Hi,"" she said" "" """"', ['1: "Hi," she said', '1: "']],
  ['a comment', '-- "no" it\'s\n"yes -- this too" -- "no"', ['2: yes -- this too']],
  ['a quoted identifier', `Name 'a "b' 'it''s "' '--' "yes"`, ['1: yes']],
  ['a block comment', '////\r\n"no\r\n//// not yet\r\n"no"\r\n/////\r\n"yes"', ['6: yes']],
  ['slashes that open no block', ' ////\n"a\n////\nb"', ['2: a //// b']],
  ['a block comment that never closes', '"a"\n////\n"no"', ['1: a']],
  [
    'a shell command',
    'sYsTem -- why\n "rm x". "yes" my_system "too" \'system\' "and"',
    ['2: yes', '2: too', '2: and'],
  ],
  ['a marker in a string', '"one\n-- tag::a[]\ntwo"', ['1: one -- tag::a[] two']],
  ['strings with no text', '"$p" " " "$n$n"', []],
])('strings are told from the rest: %s', (_, source, expected) => {
  expect(stringsOf(source)).toEqual(expected);
});

test('a string that never ends is refused with its place', () => {
  expect(() => stringsOf('"a"\n  x "b""')).toThrow('game.alan:2:5: This string never ends.');
});

test.each([
  ['apply', 'A\n\nB\nC\n    D\tEF $ $x $'],
  ['show', '$pA $P B$nC$iD$tE $$F $_ $x $'],
  ['remove', 'A B C D E F $ $x $'],
] as const)('format codes: %s', (formatCodes, expected) => {
  expect(playerText('$pA $P B$nC$iD$tE $$F $_ $x $', { ...DEFAULTS, formatCodes })).toBe(expected);
});

test.each([
  ['capitals', 'OBJECT VERB ACTOR LOCATION, FIRST SECOND THIRD FOURTH NINTH $0 $+ end'],
  ['quoted', '"object" "verb" "actor" "location", "first" "second" "third" "fourth" "ninth" $0 $+ end'],
  ['show', '$o $V $a $l, $1 $+2 $03 $-4 $!9 $0 $+ end'],
  ['remove', ', $0 $+ end'],
] as const)('parameter codes: %s', (parameterCodes, expected) => {
  expect(playerText('$o $V $a $l, $1 $+2 $03 $-4 $!9 $0 $+ end', { ...DEFAULTS, parameterCodes })).toBe(
    expected,
  );
});

test('a code is read once, from the left', () => {
  expect(playerText('$_p a$$o $1 $$s $_1', DEFAULTS)).toBe('$p ao FIRSTs $1');
});
