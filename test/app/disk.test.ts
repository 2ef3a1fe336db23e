import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openClones } from '../../src/app/clones.js';
import { createDiskSweeper } from '../../src/app/disk.js';
import { previewFolder } from '../../src/app/store/preview-folder.js';
import { temporaryFolder } from '../support/repository.js';

const MIB = 2 ** 20;

/** Clones 1 and 2 and previews a and b, of about 1 MiB each, last used so many days ago. */
async function dataFolder(days: Record<'1.git' | '2.git' | 'a' | 'b', number>) {
  const folder = temporaryFolder();
  const clones = openClones(folder);
  for (const id of [1, 2])
    await clones.use(id, async ({ gitDir }) => writeFileSync(join(gitDir, 'pack'), Buffer.alloc(MIB)));
  for (const id of ['a', 'b']) await previewFolder(folder).put(id, Buffer.alloc(MIB));
  for (const [name, age] of Object.entries(days)) {
    const time = new Date(Date.now() - age * 24 * 3600_000);
    utimesSync(join(folder, name.endsWith('.git') ? 'clones' : 'previews', name), time, time);
  }
  const list = () => ['clones', 'previews'].flatMap((name) => readdirSync(join(folder, name)));
  return { clones, list, sweep: (budget: number) => createDiskSweeper(folder, budget * MIB, clones)() };
}

test('what was used longest ago goes first, until the rest fits', async () => {
  const { sweep, list } = await dataFolder({ '1.git': 4, a: 3, '2.git': 2, b: 1 });
  expect(await sweep(2.5)).toBeLessThan(2.5 * MIB);
  expect(list()).toEqual(['2.git', 'b']);
});

test('within the budget only expired previews go', async () => {
  const { sweep, list } = await dataFolder({ '1.git': 30, '2.git': 1, a: 8, b: 6 });
  await sweep(100);
  expect(list()).toEqual(['1.git', '2.git', 'b']);
});

test('a clone that a job is using stays', async () => {
  const { sweep, list, clones } = await dataFolder({ '1.git': 4, a: 3, '2.git': 2, b: 1 });
  await clones.use(1, () => sweep(0));
  expect(list()).toEqual(['1.git']);
});
