import { lstat, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { mapInBatches } from '../core/collections.js';
import { unlessGone } from '../git/disk.js';
import { CLONE_FOLDER, type Clones } from './clones.js';
import { PREVIEW_FOLDER } from './store/preview-folder.js';
import { PREVIEW_LIFETIME_MS } from './store/store.js';

interface Item {
  readonly path: string;
  readonly size: number;
  readonly usedAt: number;
  readonly isClone: boolean;
}

const BLOCK_SIZE = 4096;

/**
 * Gives a function that removes expired previews, then the previews and clones that were used longest ago
 * until the rest fit the budget. That function returns the bytes that are left.
 */
export function createDiskSweeper(dataDir: string, budget: number, clones: Clones): () => Promise<number> {
  // Walking a clone is the costly part, and only a job changes one.
  let measured = new Map<string, Item>();

  async function list(folder: string): Promise<Item[]> {
    const names = (await unlessGone(readdir(join(dataDir, folder)))) ?? [];
    return mapInBatches(names, async (name) => {
      const path = join(dataDir, folder, name);
      const usedAt = (await unlessGone(lstat(path)))?.mtimeMs ?? 0;
      const known = measured.get(path);
      if (known?.usedAt === usedAt) return known;
      return { path, usedAt, size: await sizeOf(path), isClone: folder === CLONE_FOLDER };
    });
  }

  return async () => {
    const items = [...(await list(CLONE_FOLDER)), ...(await list(PREVIEW_FOLDER))];
    measured = new Map(items.map((item) => [item.path, item]));
    let total = items.reduce((sum, { size }) => sum + size, 0);
    for (const { path, size, usedAt, isClone } of items.sort((a, b) => a.usedAt - b.usedAt)) {
      const hasExpired = !isClone && usedAt + PREVIEW_LIFETIME_MS < Date.now();
      if (total <= budget && !hasExpired) continue;
      if (!isClone) await rm(path, { force: true });
      else if (!(await clones.evict(path))) continue;
      total -= size;
    }
    return total;
  };
}

async function sizeOf(path: string): Promise<number> {
  const stats = await unlessGone(lstat(path));
  if (!stats?.isDirectory()) return Math.ceil((stats?.size ?? 0) / BLOCK_SIZE) * BLOCK_SIZE;
  const names = (await unlessGone(readdir(path))) ?? [];
  const sizes = await mapInBatches(names, (name) => sizeOf(join(path, name)));
  return sizes.reduce((sum, size) => sum + size, BLOCK_SIZE);
}
