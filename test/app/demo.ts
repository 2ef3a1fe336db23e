import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../src/core/package.js';
import type { Pull, Repository, StandIn } from '../github/stand-in/index.js';
import { confirmRegistration } from '../github/stand-in/registration.js';
import { App, startGitHub } from './support/app.js';
import { freePort } from './support/redis.js';

// `npm run demo`: the real App, against a stand-in for GitHub on loopback, on the example repository.

const EXAMPLE = packagePath('examples/brasserie');
const CONFIG = '.github/galley.yml';
const OUT = resolve(process.argv[2] ?? packagePath('.demo'));
const hasColour = process.stdout.isTTY && !process.env.NO_COLOR;

// Where a reader such as `head` closes the pipe, the demo must still end the App that it started.
process.stdout.on('error', () => {});

const step = (text: string) => console.log(`\n${hasColour ? `\x1b[1;36m${text}\x1b[0m` : `== ${text}`}\n`);
const shown = (path: string) => (relative('.', path).startsWith('..') ? path : relative('.', path));

function readExample() {
  const paths = readdirSync(EXAMPLE, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(EXAMPLE, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .filter((path) => !/^(?:dist|\.git)\//.test(path));
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(EXAMPLE, path))]));
  const config = files[CONFIG]!.toString().replace(
    /^release:\n/m,
    '$&  pullRequest: true\n  changelog: CHANGELOG.md\n  revnumber: true\n',
  );
  return { ...files, [CONFIG]: config };
}

/** The file with some of its text replaced, in its own encoding. */
function edited(repo: Repository, ref: string, path: string, ...edits: [string, string][]) {
  const encoding = path.endsWith('.i') ? 'latin1' : 'utf8';
  const text = edits.reduce((all, edit) => all.replaceAll(...edit), repo.read(ref, path)!.toString(encoding));
  return { [path]: Buffer.from(text, encoding) };
}

function showCheck(repo: Repository, sha: string, expected: string) {
  const run = repo.checkRun(sha);
  console.log(`Check "${run?.name}" on ${sha.slice(0, 7)}: ${run?.conclusion}. ${run?.output.title}.`);
  if (run?.conclusion !== expected) throw new Error(`It should be "${expected}".\n${run?.output.summary}`);
}

/** Markdown or a command's output, without Galley's hidden markers. */
function quote(text: string) {
  const lines = text
    .replace(/^<!--.*\n?/gm, '')
    .trim()
    .split('\n');
  console.log(['', ...lines.map((line) => `  │ ${line}`.trimEnd())].join('\n'));
}

function showComment(pull: Pull) {
  for (const { body } of pull.comments) quote(body);
}

function save(name: string, bytes: Uint8Array) {
  mkdirSync(dirname(join(OUT, name)), { recursive: true });
  writeFileSync(join(OUT, name), bytes);
  return shown(join(OUT, name));
}

async function play(app: App, repo: Repository) {
  step('1. A pull request renames a marker and a heading, and rewrites the éclair');
  const pull = await repo.openPull(
    {
      ...edited(
        repo,
        'main',
        'lib/menu.i',
        ['::coffee[]', '::drinks[]'],
        ['gleams under its glaze', 'waits, glacé au café'],
      ),
      ...edited(repo, 'main', 'manual/waiter.adoc', ['=== Closing Time', '=== Last Orders']),
    },
    { branch: 'new-menu', title: 'feat: bring the menu up to date' },
  );
  await app.idle();
  showCheck(repo, pull.headSha, 'failure');
  showComment(pull);

  step('2. The author repairs the include, and presses "Apply fixes" for the rest');
  await pull.push(edited(repo, pull.branch, 'manual/menu.adoc', ['tag=coffee', 'tag=drinks']), {
    message: 'Quote the drinks by their new name',
  });
  await app.idle();
  showCheck(repo, pull.headSha, 'failure');
  await repo.press(repo.checkRun(pull.headSha)!, 'apply-fixes');
  await app.idle();
  console.log(`Galley commits:\n${repo.git('show', '--stat', '--format=  %h %s', pull.headSha)}`);
  showCheck(repo, pull.headSha, 'success');
  console.log('The same comment now reads:');
  showComment(pull);
  const address = /http:[^\s)"]+\/previews\/\w+/.exec(pull.comments[0]!.body)![0];
  const preview = save('preview.html', new Uint8Array(await (await fetch(address)).arrayBuffer()));

  step('3. The pull request is merged, and somebody edits the library straight on main');
  await pull.merge('squash');
  await repo.push('main', edited(repo, 'main', 'lib/waiter.i', ['À demain', 'À bientôt']), {
    message: 'fix: say goodbye less finally',
  });
  await app.idle();
  console.log(
    `Galley refreshes the UTF-8 mirror:\n${repo.git('show', '--stat', '--format=  %h %s', 'main')}`,
  );

  step('4. Galley has opened the release pull request');
  const release = repo.pulls.find(({ branch }) => branch === 'galley/release')!;
  console.log(
    `#${release.number} ${release.title}\n${repo.git('show', '--stat', '--format=', release.headSha)}`,
  );
  showCheck(repo, release.headSha, 'success');
  quote(release.body);

  step('5. Merging it tags that commit, and makes the release');
  const merged = await release.merge('squash');
  await app.idle();
  showCheck(repo, merged, 'success');
  const { assets, body } = repo.releases[0]!;
  quote(body);

  step('The manual and the archives, as the release has them');
  for (const { name, bytes } of assets) console.log(`  ${save(name, bytes)}`);
  console.log(`\nThe preview of the pull request, with its changes marked:\n\n  ${preview}`);
  for (const path of repo.list('gh-pages')) save(`site/${path}`, repo.read('gh-pages', path)!);
  console.log(`\nThe site that GitHub Pages would serve:\n\n  ${shown(join(OUT, 'site', 'index.html'))}`);
}

/** Runs `galley setup`, and presses the buttons that a person would press in the browser. */
async function register(app: App, github: StandIn, env: NodeJS.ProcessEnv) {
  step('First, "galley setup" registers the App');
  const setup = spawn(process.execPath, [app.program, 'setup', '--url', app.url, '--name', 'Galley'], {
    env,
  });
  let output = '';
  for (const stream of [setup.stdout, setup.stderr]) stream.on('data', (chunk) => (output += chunk));
  try {
    const ended = once(setup, 'close');
    const page = await github.until(() => {
      if (setup.exitCode !== null) throw new Error(output);
      return /^ +(http:\S+)\n/m.exec(output)?.[1];
    });
    await fetch(await confirmRegistration(page));
    await ended;
  } finally {
    setup.kill();
  }
  quote(output);
}

const dataDir = join(OUT, 'data');
for (const folder of [dataDir, join(OUT, 'site')]) rmSync(folder, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
const github = await startGitHub();
// The App finds these in the file that `galley setup` writes.
const app = new App(github, dataDir, {
  APP_ID: undefined,
  PRIVATE_KEY: undefined,
  WEBHOOK_SECRET: undefined,
});
try {
  app.url = `http://127.0.0.1:${await freePort()}`;
  console.log(`Galley is at ${app.url}, and a stand-in for GitHub at ${github.url}.`);
  const env = { PATH: process.env.PATH, GALLEY_DATA_DIR: dataDir, GITHUB_API_URL: github.apiUrl };
  const repo = await github.createRepository('acme/brasserie', readExample(), { installed: false });
  await repo.tag('v1.0.0', { annotated: true });
  repo.pages = { branch: 'gh-pages' };
  await register(app, github, env);
  await app.start();
  await repo.install();
  await app.idle();
  console.log('\nThe App is started, and installed on a repository at v1.0.0. "galley setup --check" says:');
  quote((await promisify(execFile)(process.execPath, [app.program, 'setup', '--check'], { env })).stdout);
  await play(app, repo);
} catch (error) {
  console.error(`The demo failed: ${error}\n\nThe App's log:\n${app.log}`);
  process.exitCode = 1;
} finally {
  await app.stop();
  await github.close();
  rmSync(dataDir, { recursive: true, force: true });
}
