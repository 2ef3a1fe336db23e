import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defineConfig } from 'rolldown';
import { QUICK_COMMANDS, QUICK_ENTRY, writeBytecode } from './src/cli/precompiled.js';

const BIN = 'dist/galley.cjs';

/** Packages that hold native code or data files, or that only the server loads, stay in node_modules. */
const external =
  /^(probot|@probot\/|pino|@octokit\/|libsql|bullmq|ioredis|prom-client|prismjs|reveal\.js|@myriaddreamin\/)/;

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

const shared = {
  platform: 'node',
  transform: { define: { GALLEY_BUILD: JSON.stringify(buildId()) } },
} as const;

export default defineConfig([
  {
    ...shared,
    input: {
      program: 'src/cli/program.ts',
      index: 'src/index.ts',
      worker: 'src/app/worker.ts',
      typst: 'src/formats/pdf/typst-process.ts',
    },
    external,
    output: { dir: 'dist', cleanDir: true, chunkFileNames: '[name]-[hash].js', comments: { jsdoc: false } },
  },
  // The quick commands once more, with their bytecode. src/cli/precompiled.ts says why.
  {
    ...shared,
    input: { program: 'src/cli/program.ts' },
    external: [external, new RegExp(`^\\./commands/(?!${QUICK_COMMANDS.join('|')})`)],
    output: {
      dir: dirname(QUICK_ENTRY),
      format: 'cjs',
      strict: true,
      dynamicImportInCjs: false,
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      comments: { jsdoc: false },
      // Names stay, so that a stack trace can be read.
      minify: { mangle: false, compress: false },
    },
    plugins: [
      {
        name: 'bytecode',
        writeBundle({ dir = '' }, files) {
          for (const name of Object.keys(files)) writeBytecode(join(dir, name));
        },
      },
    ],
  },
  // The bin is CommonJS, which spares a quick command the start of Node's loader of ES modules.
  {
    ...shared,
    input: 'src/cli/main.ts',
    external: './program.js',
    output: { file: BIN, format: 'cjs', strict: true },
    plugins: [{ name: 'executable', writeBundle: () => chmodSync(BIN, 0o755) }],
  },
]);
