import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '../../core/errors.js';
import { PREVIEW_LIFETIME_MS, type PreviewStore } from './store.js';

export const PREVIEW_FOLDER = 'previews';

/** One file a preview. Its age is the file's, and `disk.ts` removes it. */
export function previewFolder(dataDir: string): PreviewStore {
  const folder = join(dataDir, PREVIEW_FOLDER);
  return {
    async put(id, page) {
      const path = join(folder, id);
      await mkdir(folder, { recursive: true });
      await writeFile(`${path}.part`, page);
      await rename(`${path}.part`, path);
    },
    delete: (id) => rm(join(folder, id), { force: true }),
    async get(id) {
      const path = join(folder, id);
      try {
        return (await stat(path)).mtimeMs + PREVIEW_LIFETIME_MS > Date.now()
          ? await readFile(path)
          : undefined;
      } catch (error) {
        if (hasCode(error, 'ENOENT')) return undefined;
        throw error;
      }
    },
  };
}
