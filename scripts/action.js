import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installBuildTools } from './build-tools.js';
import { runNpm } from './npm.js';
import { digestFiles, listFiles } from './parts.js';

// node scripts/action.js describe|build
// The steps of action.yml that come before Galley runs. Both do nothing where Galley is built already.

const STEPS = { describe, build };

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (!existsSync('dist/galley.cjs')) STEPS[process.argv[2]]();

/** Tells actions/cache what to keep, and under which key. Its `hashFiles` cannot see an action's own files. */
function describe() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || major === 21 || (major === 20 && minor < 18)) {
    console.log(
      `::error title=Galley::Galley needs Node 20.18.1, or 22 or later, and this is ${process.version}. Put actions/setup-node before this step.`,
    );
    process.exit(2);
  }
  const sources = digestFiles([
    'package.json',
    'package-lock.json',
    'build.js',
    ...listFiles('src', 'config', 'scripts'),
  ]);
  // The build holds bytecode for one version of Node, and native code for one C library.
  const libc = process.report.getReport().header.glibcVersionRuntime ? 'glibc' : 'other';
  const key = ['galley', process.platform, process.arch, libc, process.version, sources].join('-');
  const outputs = { key, dist: resolve('dist'), packages: resolve('node_modules') };
  const lines = Object.entries(outputs).map(([name, value]) => `${name}=${value}\n`);
  appendFileSync(process.env.GITHUB_OUTPUT, lines.join(''));
}

function build() {
  installBuildTools();
  execFileSync(process.execPath, ['build.js', '--no-types'], { stdio: 'inherit' });

  // What is left goes into the cache, and is fetched again at every run.
  runNpm(['prune', '--omit=dev', '--no-save']);
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  for (const path of Object.keys(packages)) {
    const isOnlyTypes = /\/@octokit\/openapi-(?:webhooks-)?types$/.test(path);
    if (isOnlyTypes) rmSync(path, { recursive: true, force: true });
  }
}
