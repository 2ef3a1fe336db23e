import { expect, test } from 'vitest';
import { build } from './build.js';

test('sets headings, lists, code, tables and notes for a terminal', async () => {
  const source = `= Title

== Section

See https://example.com[this].footnote:[A note.] 10^3^ +
[.pre-wrap]#a   b#

[lowerroman,start=4]
. four
** inner
. five

NOTE: Mind.

----
if  x <1>
----
<1> Why.

|===
|Name |日本

2+|Both
|===
`;
  expect((await build('text', source)).text).toBe(`Title
#####

Section
=======

See this <https://example.com>.[1] 10^3
a   b

iv. four
    • inner
v. five

Note
    Mind.

    if  x (1)

(1) Why.

+------+------+
| Name | 日本 |
+======+======+
| Both        |
+------+------+

* * *

[1] A note.
`);
});

test('fills prose, tables and Japanese to 78 columns', async () => {
  const prose = 'word '.repeat(60);
  const { text } = await build(
    'text',
    `${prose}\n\n|===\n|${prose}|${'x'.repeat(50)}\n|===\n\n${'語'.repeat(50)}\n`,
  );
  const widths = text.split('\n').map((line) => line.replaceAll('語', '..').length);
  expect(Math.max(...widths)).toBe(78);
  expect(text.match(/word/g)).toHaveLength(120);
});

test('a word that is longer than the line brings no blank line with it', async () => {
  const word = 'a'.repeat(90);
  const { files } = await build('text', { 'docs/m.adoc': `= M\n\n${word}\n\nNext.\n` });
  expect(String(files['docs/m.text'])).toContain(`${word}\n\nNext.`);
});

test('puts no space where two lines of Chinese or Japanese join', async () => {
  const { text } = await build(
    'text',
    ':lang: zh-CN\n\n先加油\n**再**点灯。\n然后 oil\nlamp\n\n* 油を\n  入れる\n',
  );
  expect(text).toBe('先加油再点灯。然后 oil lamp\n\n• 油を入れる\n');
});
