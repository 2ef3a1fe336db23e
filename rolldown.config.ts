import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'rolldown';

/** Packages that hold native code or data files, or that only the server loads, stay in node_modules. */
const external =
  /^(probot|@probot\/|pino|@octokit\/|libsql|bullmq|ioredis|prom-client|prismjs|reveal\.js|dictionary-en|@myriaddreamin\/)/;

/** A digest of everything that shapes results, so that no build reads another build's cache. */
function buildId(): string {
  const hash = createHash('sha256').update(readFileSync('package.json'));
  const files = ['src', 'config']
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  for (const file of files.sort()) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}

export default defineConfig({
  input: {
    galley: 'src/cli/main.ts',
    index: 'src/index.ts',
    worker: 'src/app/worker.ts',
    typst: 'src/manuals/pdf/typst-process.ts',
  },
  platform: 'node',
  external,
  transform: { define: { GALLEY_BUILD: JSON.stringify(buildId()) } },
  output: { dir: 'dist', cleanDir: true, chunkFileNames: '[name]-[hash].js', comments: { jsdoc: false } },
});
