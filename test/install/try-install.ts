import assert from 'node:assert/strict';
import {
  appendFileSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { once } from '../../src/core/collections.js';
import { packagePath } from '../../src/core/package.js';
import { App, startGitHub } from '../app/support/app.js';
import { FILES, MANUAL, manual } from '../app/support/sample.js';
import { tryAction } from './action.js';
import { fromCondaForge, IS_WINDOWS, Machine } from './machine.js';

// npm run try-install -- [WAY...] [--node VERSION]...
// Installs the files of this checkout as a user would, in each way or in those named, and uses the result.
// It needs the npm registry. pre-commit, and each Node that --node names, come from conda-forge through micromamba.

const PRE_COMMIT = 'pre-commit=4.7';
const MAX_MEGABYTES = 290;

/** Each installs Galley and tries it, and returns the folder that it was installed in. */
const WAYS: Record<string, (machine: Machine) => Promise<string>> = {
  tarball: (machine) => installGlobally(machine, tarball()),
  git: (machine) => installGlobally(machine, `git+${pathToFileURL(repository())}`),
  dependency: installAsDependency,
  'pre-commit': installWithPreCommit,
  async action(machine) {
    const folder = await tryAction(machine, repository());
    tryBuilding(machine, ['node', join(folder, 'dist/galley.cjs')], copyExample(machine));
    return folder;
  },
};

const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'galley-install-')));
const developer = new Machine(join(scratch, 'developer'), []);

const tarball = once(() =>
  join(scratch, developer.run(packagePath(''), 'npm', 'pack', '--silent', '--pack-destination', scratch)),
);

/** A repository with this checkout's files, committed or not. */
const repository = once(() => {
  const folder = join(scratch, 'galley');
  const files = developer.run(packagePath(''), 'git', 'ls-files', '-zco', '--exclude-standard').split('\0');
  for (const file of files)
    if (file && existsSync(packagePath(file))) cpSync(packagePath(file), join(folder, file));
  commitAll(developer, folder);
  return folder;
});

function commitAll(machine: Machine, folder: string) {
  for (const args of [['init'], ['add', '-A'], ['commit', '-m', 'Start']])
    machine.run(folder, 'git', ...args);
}

function copyExample(machine: Machine): string {
  const project = machine.path('project');
  cpSync(packagePath('examples/brasserie'), project, { recursive: true });
  appendFileSync(join(project, '.gitignore'), '\nnode_modules\n');
  commitAll(machine, project);
  return project;
}

async function installGlobally(machine: Machine, source: string) {
  machine.run(machine.home, 'npm', 'install', '--global', source);
  const folder = join(machine.run(machine.home, 'npm', 'root', '--global'), 'galley-bot');
  const galley = machine.path('global', IS_WINDOWS ? 'galley.cmd' : 'bin/galley');
  const project = copyExample(machine);
  tryBuilding(machine, [galley], project);
  machine.run(project, galley, 'hook', 'install');
  tryCommitting(machine, project);
  await tryServing(machine, folder);
  assert.match(readFileSync(join(folder, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8'), /^mermaid /m);
  return folder;
}

async function installAsDependency(machine: Machine) {
  const project = copyExample(machine);
  writeFileSync(join(project, 'package.json'), '{\n  "private": true\n}\n');
  machine.run(project, 'npm', 'install', '--save-dev', `git+${pathToFileURL(repository())}`);
  const galley = join(project, 'node_modules/.bin', IS_WINDOWS ? 'galley.cmd' : 'galley');
  tryBuilding(machine, [galley], project);
  machine.run(project, galley, 'hook', 'install');
  tryCommitting(machine, project);

  const program = `import { check, openSnapshot } from 'galley-bot';
    for (const { rule } of (await check(await openSnapshot('.'))).findings) console.log(rule);`;
  assert.match(machine.run(project, 'node', '--input-type=module', '--eval', program), /xref-unresolved/);
  assert.ok(existsSync(join(project, 'node_modules/galley-bot/dist/types/index.d.ts')));
  return join(project, 'node_modules');
}

async function installWithPreCommit(machine: Machine) {
  const project = copyExample(machine);
  const rev = machine.run(repository(), 'git', 'rev-parse', 'HEAD');
  const repos = [{ repo: repository(), rev, hooks: [{ id: 'galley' }] }];
  writeFileSync(join(project, '.pre-commit-config.yaml'), `${JSON.stringify({ repos })}\n`);
  commitAll(machine, project);
  machine.run(project, 'pre-commit', 'install', '--install-hooks');
  machine.run(project, 'pre-commit', 'run', '--all-files');
  tryCommitting(machine, project);
  machine.run(project, 'git', 'commit', '-qam', 'Break', '--no-verify');
  for (const args of [['--all-files'], ['--from-ref', 'HEAD~', '--to-ref', 'HEAD']])
    assert.throws(() => machine.run(project, 'pre-commit', 'run', ...args), /xref-unresolved/);
  return machine.path('pre-commit');
}

/** Uses each part of Galley that is loaded from a file of its own. */
function tryBuilding(machine: Machine, [program, ...first]: string[], project: string) {
  const galley = (...args: string[]) => machine.run(project, program!, ...first, ...args);
  galley('check');
  const figures = ['[graphviz]\n....\ndigraph { a -> b }\n....', '[mermaid]\n....\ngraph LR; a-->b\n....'];
  const text = [
    '= Parts\n:icons: font\n:stem:',
    'icon:heart[] stem:[x^2] 先加油',
    '[,ruby]\n----\nputs 1\n----',
  ];
  const folder = machine.path('parts');
  mkdirSync(join(folder, '.github'), { recursive: true });
  writeFileSync(join(folder, 'parts.adoc'), `${[...text, ...figures, 'A wrogn word.'].join('\n\n')}\n`);
  writeFileSync(join(folder, '.github/galley.yml'), 'rules: { spelling: warning }\n');

  const inParts = (...args: string[]) => machine.run(folder, program!, ...first, ...args);
  assert.match(inParts('check'), /wrogn/);
  const built = inParts('build', '--format', 'html,chunked,pdf,slides').match(/(?<=^Wrote ).*/gm) ?? [];
  const read = (ending: string) =>
    readFileSync(join(folder, built.find((path) => path.endsWith(ending))!), 'latin1');
  assert.equal(read('parts.html').match(/<svg\b|image\/svg\+xml|\.svg"/g)!.length >= 4, true);
  assert.match(read('.pdf'), /^%PDF-.*NotoSans(?:SC|JP)/s);
}

/** Commits through whichever hook is installed. It leaves a broken manual in the work tree. */
function tryCommitting(machine: Machine, project: string) {
  const git = (...args: string[]) => machine.run(project, 'git', ...args);
  appendFileSync(join(project, 'lib/menu.i'), Buffer.from('-- caf\xE9\n', 'latin1'));
  git('commit', '-qam', 'Edit');
  assert.match(git('show', 'HEAD:utf8/menu.i'), /-- café$/);
  appendFileSync(join(project, 'manual/menu.adoc'), '\nSee <<nowhere>>.\n');
  assert.throws(() => git('commit', '-qam', 'Break'), /xref-unresolved/);
}

async function tryServing(machine: Machine, folder: string) {
  const github = await startGitHub();
  const app = new App(github, machine.path('data'));
  app.program = join(folder, 'dist/galley.cjs');
  // The App is started with process.execPath.
  const ownNode = process.execPath;
  process.execPath = machine.run(machine.home, 'node', '--print', 'process.execPath');
  try {
    const repo = await github.createRepository('acme/manual', FILES);
    await app.start();
    const pull = await repo.openPull({ [MANUAL]: manual('See <<nowhere>>.') });
    await app.idle();
    assert.equal(repo.checkRun(pull.headSha)?.conclusion, 'failure');
    assert.match(pull.comments[0]!.body, /xref-unresolved/);
  } finally {
    process.execPath = ownNode;
    await app.stop();
    await github.close();
  }
}

function assertNoTestPackageWasFetched(machine: Machine) {
  const logs = machine.npmLogs().join('\n');
  // npm logs the address of each package's tarball, also when it has that in its cache.
  const wasFetched = (name: string) => logs.includes(`/${name}/-/`);
  assert.ok(wasFetched('probot'), "npm's logs do not show what it fetched.");
  const { devDependencies } = JSON.parse(readFileSync(packagePath('test/package.json'), 'utf8'));
  assert.deepEqual(Object.keys(devDependencies).filter(wasFetched), []);
}

function megabytesIn(folder: string): number {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return Math.round(
    files.reduce((sum, file) => sum + lstatSync(join(file.parentPath, file.name)).size, 0) / 1e6,
  );
}

const { values, positionals } = parseArgs({
  options: { node: { type: 'string', multiple: true } },
  allowPositionals: true,
});
try {
  for (const node of values.node ?? [undefined]) {
    for (const way of positionals.length > 0 ? positionals : Object.keys(WAYS)) {
      assert.ok(way in WAYS, `"${way}" is not one of ${Object.keys(WAYS).join(', ')}.`);
      const programs = [...(node ? [`nodejs=${node}`] : []), ...(way === 'pre-commit' ? [PRE_COMMIT] : [])];
      const machine = new Machine(join(scratch, way), programs.map(fromCondaForge));
      const folder = await WAYS[way]!(machine);
      assertNoTestPackageWasFetched(machine);
      const size = megabytesIn(folder);
      assert.ok(size < MAX_MEGABYTES, `${way} takes ${size} MB.`);
      const version = machine.run(machine.home, 'node', '--version');
      console.log(`${way} works on Node ${version}, and takes ${size} MB.`);
      rmSync(machine.home, { recursive: true, force: true });
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
