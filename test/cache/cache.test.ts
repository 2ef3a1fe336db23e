import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diskCache } from '../../src/cache/cache.js';
import { temporaryFolder } from '../support/repository.js';

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['emptied', () => Buffer.alloc(0)],
  ['cut short', (bytes) => bytes.subarray(0, -1)],
  [
    'changed in one bit',
    (bytes) => Buffer.from(bytes.map((byte, index) => (index === bytes.length - 2 ? byte ^ 1 : byte))),
  ],
])('an entry that was %s reads as absent, and can be written again', (_, damage) => {
  const folder = temporaryFolder();
  const cache = diskCache(folder);
  cache.put('key', { bytes: Buffer.from('value') });
  for (const name of readdirSync(folder))
    writeFileSync(join(folder, name), damage(readFileSync(join(folder, name))));
  expect(cache.get('key')).toBeUndefined();
  cache.put('key', { bytes: Buffer.from('value') });
  expect(cache.get('key')).toEqual({ bytes: Buffer.from('value') });
});

test.each(['one run', 'many runs'])('the cache stays within its size over %s', (runs) => {
  const folder = temporaryFolder();
  const shared = runs === 'one run' ? diskCache(folder, 1_000_000) : undefined;
  for (let index = 0; index < 200; index++)
    (shared ?? diskCache(folder, 1_000_000)).put(String(index), Buffer.alloc(20_000, index));
  const size = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  expect(size).toBeGreaterThan(500_000);
  expect(size).toBeLessThanOrEqual(1_000_000);
});

test('a folder that cannot be written only costs time', () => {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  const cache = diskCache(file);
  cache.put('key', 1);
  expect(cache.get('key')).toBeUndefined();
});
