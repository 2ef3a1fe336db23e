import { chmodSync, existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { digestFiles, listFiles, toRelativePath } from './parts.js';

const BIN = 'dist/galley.cjs';

/**
 * These are loaded from node_modules: packages with native code, Probot with its logger, and Viz.js, whose
 * Graphviz is under the Eclipse Public License.
 */
const EXTERNAL = /^(probot|@probot\/|pino|@octokit\/|libsql|msgpackr-extract|@viz-js\/|@myriaddreamin\/)/;

/** The entries that share the engine's code. */
const ENGINE_ENTRIES = {
  program: 'src/cli/program.ts',
  index: 'src/index.ts',
  worker: 'src/app/worker.ts',
  'preview-worker': 'src/preview/worker.ts',
};

export const BUNDLES = [
  {
    name: 'engine',
    // The bundle holds bytecode, which fits only one version of Node.
    key: () => `${buildId()} ${process.version}`,
    build: bundleEngine,
  },
  childProcess('typst', 'src/formats/pdf/typst-process.ts'),
  // MathJax's AsciiMath parser uses `arguments.callee`, which an ES module forbids.
  childProcess('figures', 'src/figures/process.ts', {
    format: 'cjs',
    strict: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: 'figures/[name]-[hash].cjs',
  }),
  {
    name: 'browser',
    usedBy: /^dist\/browser\b/,
    key: () => browserEntries().join(),
    build: () =>
      bundle(
        ...browserEntries().map((input) => ({
          input,
          platform: 'browser',
          transform: { target: 'es2022' },
          output: {
            file: `dist/browser/${basename(input, '.entry.ts')}.js`,
            format: 'iife',
            minify: true,
            comments: false,
          },
        })),
      ),
  },
];

/** A digest of everything that shapes results, so that no build reads another build's cache. */
function buildId() {
  return digestFiles(['package.json', 'package-lock.json', ...listFiles('src', 'config')]);
}

function browserEntries() {
  return listFiles('src').filter((path) => /\/browser\/[^/]+\.entry\.ts$/.test(path));
}

/** A program that the engine starts. It is bundled alone, so that most edits need not bundle it again. */
function childProcess(name, input, format = {}) {
  const output = {
    dir: 'dist',
    chunkFileNames: `${name}/[name]-[hash].js`,
    comments: { jsdoc: false },
    ...format,
  };
  // WaveDrom comes with a loader for browsers that uses eval. Galley never calls it.
  const checks = { eval: false };
  const options = { input: { [name]: input }, platform: 'node', external: EXTERNAL, checks, output };
  return {
    name,
    usedBy: new RegExp(`^dist/${name}\\b`),
    key: () => existsSync(input),
    build: () => (existsSync(input) ? bundle(options) : bundle()),
  };
}

async function bundleEngine() {
  const { QUICK_COMMANDS, QUICK_ENTRY, writeBytecode } = await importTypeScript('src/cli/precompiled.ts');
  const shared = { platform: 'node', transform: { define: { GALLEY_BUILD: JSON.stringify(buildId()) } } };
  const { inputs, outputs } = await bundle(
    {
      ...shared,
      input: Object.fromEntries(Object.entries(ENGINE_ENTRIES).filter(([, file]) => existsSync(file))),
      external: EXTERNAL,
      output: { dir: 'dist', chunkFileNames: '[name]-[hash].js', comments: { jsdoc: false } },
    },
    // The quick commands once more, to be stored as bytecode. src/cli/precompiled.ts says why.
    {
      ...shared,
      input: { program: ENGINE_ENTRIES.program },
      external: [EXTERNAL, new RegExp(`^\\./commands/(?!${QUICK_COMMANDS.join('|')})`)],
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
    },
    // The bin is CommonJS, which spares a quick command the start of Node's loader of ES modules.
    {
      ...shared,
      input: 'src/cli/main.ts',
      external: './program.js',
      output: { file: BIN, format: 'cjs', strict: true },
    },
  );
  chmodSync(BIN, 0o755);
  const bytecode = outputs.filter((file) => dirname(file) === dirname(QUICK_ENTRY)).map(writeBytecode);
  return { inputs, outputs: [...outputs, ...bytecode] };
}

/** Writes each bundle, and returns the files that were read and written. */
async function bundle(...bundles) {
  const inputs = new Set();
  const outputs = [];
  const { build } = await import('rolldown');
  for (const options of bundles) {
    // A module that adds no code to the bundle may still have given it a constant.
    const listInputs = { name: 'list-inputs', moduleParsed: ({ id }) => void inputs.add(id) };
    const { output } = await build({ ...options, plugins: [listInputs] });
    const folder = options.output.dir ?? dirname(options.output.file);
    outputs.push(...output.map(({ fileName }) => `${folder}/${fileName}`));
  }
  const files = [...inputs].filter((id) => !id.startsWith('\0') && existsSync(id));
  return { inputs: files.map(toRelativePath).sort(), outputs };
}

/** Node 20 cannot run TypeScript as it stands. */
async function importTypeScript(input) {
  const file = `.build/${basename(input, '.ts')}.js`;
  await bundle({ input, platform: 'node', output: { file } });
  return import(pathToFileURL(resolve(file)).href);
}
