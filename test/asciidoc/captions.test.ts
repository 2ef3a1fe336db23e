import { expect, test } from 'vitest';
import { build, wordsIn } from '../formats/build.js';

const BODY = '\n\nNOTE: n\n\nTIP: t\n\n.x\n====\n====\n';
const shown = async (header: string, attributes = {}) =>
  wordsIn((await build('html', `= T\n${header}${BODY}`, { attributes })).text);

test.for([
  [':lang: de', 'T Anmerkung n Hinweis t Beispiel 1. x'],
  [':lang: de-AT', 'T Anmerkung n Hinweis t Beispiel 1. x'],
  [':lang: pt_BR', 'T Nota n Dica t Exemplo 1. x'],
  [':lang: constructor', 'T Note n Tip t Example 1. x'],
  [':note-caption: Note\n:lang: de\n:!example-caption:', 'T Note n Hinweis t x'],
])('translates by %j', async ([header, expected]) => {
  expect(await shown(header)).toBe(expected);
});

test('takes the language, and a label that outranks it, from the configuration', async () => {
  expect(await shown('', { lang: 'de', 'tip-caption': 'Tipp' })).toBe('T Anmerkung n Tipp t Beispiel 1. x');
});
