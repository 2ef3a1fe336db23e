import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { packagePath } from '../../src/core/package.js';
import type { Pull, Repository } from '../github/stand-in/index.js';
import { App, startGitHub } from './support/app.js';

// `npm run demo`: the real App, against a stand-in for GitHub on loopback, on the example repository.

const EXAMPLE = packagePath('examples/brasserie');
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
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(EXAMPLE, path))]));
}

/** The file with some of its text replaced, in its own encoding. */
function edited(repo: Repository, ref: string, path: string, ...edits: [string, string][]) {
  const encoding = path.endsWith('.i') ? 'latin1' : 'utf8';
  const text = edits.reduce((all, edit) => all.replaceAll(...edit), repo.read(ref, path)!.toString(encoding));
  return { [path]: Buffer.from(text, encoding) };
}

function showCheck(repo: Repository, sha: string, expected: string) {
  const run = repo.checkRun(sha);
  console.log(`Check "galley" on ${sha.slice(0, 7)}: ${run?.conclusion}. ${run?.output.title}.`);
  if (run?.conclusion !== expected) throw new Error(`It should be "${expected}".\n${run?.output.summary}`);
}

function showComment(pull: Pull) {
  const lines = pull.comments.flatMap(({ body }) => body.trimEnd().split('\n').slice(1));
  console.log(['', ...lines.map((line) => `  │ ${line}`.trimEnd())].join('\n'));
}

function save(name: string, bytes: Uint8Array) {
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
    { branch: 'new-menu', title: 'Bring the menu up to date' },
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
  await pull.merge();
  await repo.push('main', edited(repo, 'main', 'lib/waiter.i', ['À demain', 'À bientôt']), {
    message: 'Say goodbye less finally',
  });
  await app.idle();
  console.log(
    `Galley refreshes the UTF-8 mirror:\n${repo.git('show', '--stat', '--format=  %h %s', 'main')}`,
  );

  step('4. The tag v1.0.0 is pushed');
  await repo.tag('v1.0.0', { annotated: true });
  await app.idle();
  showCheck(repo, repo.head('v1.0.0')!, 'success');
  const { assets, body } = repo.releases[0]!;
  console.log(
    `\n${body
      .trimEnd()
      .replace(/^<!--.*\n?/gm, '')
      .trimEnd()
      .replace(/^/gm, '  │ ')}`,
  );

  step('The manual and the archives, as the release has them');
  for (const { name, bytes } of assets) console.log(`  ${save(name, bytes)}`);
  console.log(`\nThe preview of the pull request, with its changes marked:\n\n  ${preview}`);
}

const dataDir = join(OUT, 'data');
rmSync(dataDir, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
const github = await startGitHub();
const app = new App(github, dataDir);
try {
  const repo = await github.createRepository('acme/brasserie', readExample());
  await app.start();
  console.log(`Galley is at ${app.url}, and a stand-in for GitHub at ${github.url}.`);
  await play(app, repo);
} catch (error) {
  console.error(`The demo failed: ${error}\n\nThe App's log:\n${app.log}`);
  process.exitCode = 1;
} finally {
  await app.stop();
  await github.close();
  rmSync(dataDir, { recursive: true, force: true });
}
