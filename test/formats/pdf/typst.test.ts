import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { startTypesetter } from '../../../src/formats/pdf/typesetter.js';
import { Code, call, sourceOf } from '../../../src/formats/pdf/typst.js';

function typesetter() {
  const started = startTypesetter({ files: [] });
  onTestFinished(started.close);
  return started;
}

test('Typst reads back any text exactly as it was given', async () => {
  const syntax = fc.constantFrom(...'"\\#$[]{}()/*`\n\r\t\0\u2028', 'u{41}', '#panic()');
  const texts = fc.sample(
    fc.string({ unit: fc.oneof(syntax, fc.string({ unit: 'binary', maxLength: 1 })) }),
    500,
  );
  const reply = await typesetter().ask(call('answer', [new Code(`() => ${sourceOf(texts)}`)]));
  expect(reply).toEqual({ value: texts, warnings: [] });
});

test('half a surrogate pair and a number that is none stay valid source', () => {
  expect(sourceOf(['a\ud800', Number.NaN, 1e-9, undefined])).toBe('("a\ufffd",0,0,none,)');
});

test('the typesetter answers again after an error, and reads nothing outside the template', async () => {
  const started = typesetter();
  expect(await started.pdf('#read("../../package.json")')).toEqual({
    error: expect.stringContaining('access denied'),
  });
  expect(await started.pdf('Text')).toMatchObject({ value: expect.any(Buffer) });
});
