import { expect, test } from 'vitest';
import { hashLines } from '../../src/report/sarif-line-hashes.js';
import { createRepository } from '../support/repository.js';

test("a line's hash is the one that GitHub's upload action gives it", () => {
  expect(hashLines('')).toEqual(['c129715d7a2bc9a3:1']);
  for (const end of ['\n', '\r\n', '\r'])
    expect(hashLines([' a', 'b', '  \t\tc', ' d'].join(end))).toEqual([
      '271789c17abda88f:1',
      '54703d4cd895b18:1',
      '180aee12dab6264:1',
      'a23a3dc5e078b07b:1',
    ]);
  expect(hashLines('Lorem ipsum dolor sit amet.\n'.repeat(10)).slice(4, 7)).toEqual([
    'a7f2ff13bc495cf2:5',
    'a7f2ff13bc495cf2:6',
    'a7f2ff1481e87703:1',
  ]);
});

test('code scanning can tell each alert apart, and knows it again after lines are added above', () => {
  const repository = createRepository();
  const hashesOf = (text: string) => {
    const { stdout } = repository.write({ 'guide.adoc': text }).galley('check', '--format', 'sarif');
    return JSON.parse(stdout).runs[0].results.map(
      (result: any) => result.partialFingerprints.primaryLocationLineHash,
    );
  };
  const text = '= Guide\n\nSee <<one>> and <<two>>.\n';
  const hashes = hashesOf(text);
  expect([hashes[0], new Set(hashes).size]).toEqual([hashLines(text)[2], 2]);
  expect(hashesOf(text.replace('See', 'More.\n\nSee'))).toEqual(hashes);
});
