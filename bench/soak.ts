import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { App, startGitHub } from '../test/app/support/app.js';
import { startRedis } from '../test/app/support/redis.js';
import { expectWholeRelease } from '../test/app/support/releases.js';
import { CONFIG, FILES, library, MANUAL, MIRRORS, manual, RELEASE_PULL } from '../test/app/support/sample.js';
import type { Pull, Repository, StandIn } from '../test/github/stand-in/index.js';

// npm run soak -- [embedded] [redis] [--seed N] [--events N] [--repositories N] [--kills N]
// The kills all fall in the first half, so that the second shows what a process does with its memory over time.

const BACKLOG = 25;
const RELEASE_BRANCH = 'galley/release';
const { values, positionals } = parseArgs({
  options: {
    seed: { type: 'string', default: '8859' },
    events: { type: 'string', default: '500' },
    repositories: { type: 'string', default: '20' },
    kills: { type: 'string', default: '10' },
  },
  allowPositionals: true,
});
const [EVENTS, REPOSITORIES, KILLS] = [values.events, values.repositories, values.kills].map(Number) as [
  number,
  number,
  number,
];

let draws = 0;
const below = (limit: number) =>
  createHash('sha1').update(`${values.seed} ${draws++}`).digest().readUInt32BE() % limit;
const pick = <T>(items: readonly T[]) => items[below(items.length)]!;

/** Every other repository releases by merging the release pull request, and the rest by pushing tags. */
const usesReleasePull = (repo: Repository) => Number(repo.name.slice(1)) % 2 === 1;
const isRelease = ({ branch }: Pull) => branch === RELEASE_BRANCH;
const openReleasePull = (repo: Repository) =>
  repo.pulls.find((pull) => isRelease(pull) && pull.state === 'open');

/** Merges the release pull request or commits to its branch, or else gives it a reason to be opened. */
async function actOnRelease(repo: Repository, serial: number) {
  const pull = openReleasePull(repo);
  // GitHub's button is not offered while a pull request's head lags behind its branch, or has a conflict.
  const isMergeable =
    pull?.headSha === repo.head(RELEASE_BRANCH) &&
    repo.ask('merge-tree', '--write-tree', 'main', RELEASE_BRANCH);
  if (!pull || !isMergeable)
    return repo
      .push('main', { [`news/${serial}.txt`]: 'News\n' }, { message: `feat: add news ${serial}` })
      .then(() => 'pushes');
  if (below(4) > 0)
    return pull
      .merge(pick(['merge', 'squash', 'rebase'] as const))
      .then(() => 'merged release pull requests');
  thanks.push({ repo, path: `thanks/${serial}.txt` });
  return repo
    .push(RELEASE_BRANCH, { [`thanks/${serial}.txt`]: 'Thanks\n' })
    .then(() => 'commits to a release branch');
}

/** The files that people have committed to release branches. */
const thanks: { repo: Repository; path: string }[] = [];

function verifyReleasePulls(repo: Repository) {
  const merged = repo.pulls.filter((pull) => isRelease(pull) && pull.merged);
  const tags = repo
    .git('tag')
    .split('\n')
    .filter((tag) => tag !== 'v1.0.0');
  assert.deepEqual(
    tags.map((tag) => repo.head(tag)).sort(),
    merged.map(({ mergeCommit }) => mergeCommit).sort(),
    `tags of ${repo.url}`,
  );
  const unreleased = repo
    .git('log', '--no-merges', '--format=%s', 'main', '--not', '--tags')
    .split('\n')
    .filter((subject) => /^(?:feat|Change)/.test(subject));
  const open = repo.pulls.filter((pull) => isRelease(pull) && pull.state === 'open');
  assert.equal(open.length, Math.min(1, unreleased.length), `open release pull requests of ${repo.url}`);
  for (const { headSha } of open)
    assert.ok(repo.isAncestor('main', headSha), `${repo.url} has an outdated release branch`);
  for (const { path } of thanks.filter((file) => file.repo === repo))
    assert.ok(repo.read('main', path) ?? repo.read(RELEASE_BRANCH, path), `${path} was lost in ${repo.url}`);
}

/** Something that a person or GitHub does, which sends at least one event. Gives its name. */
async function act(github: StandIn, repo: Repository, serial: number) {
  const edit = { [MANUAL]: manual(below(3) ? `Edit ${serial}.` : `See <<edit${serial}>>.`) };
  const roll = below(100);
  const { deliveries } = github.webhooks;
  if (roll < 15 && deliveries.length > 0)
    return github.webhooks.redeliver(pick(deliveries)).then(() => 'repeats');
  if (roll < 30) return repo.push('main', { 'lib/menu.i': library(`café ${serial}`) }).then(() => 'pushes');
  if (usesReleasePull(repo) && roll < 60) return actOnRelease(repo, serial);
  if (roll < 42) return repo.tag(`v1.0.${serial}`).then(() => 'tags');
  const pulls = repo.pulls.filter((pull) => !isRelease(pull));
  if (roll < 62 || pulls.length === 0)
    return repo.openPull(edit, { fork: roll > 57 }).then(() => 'pull requests');
  await pick(pulls).push(edit, { force: roll > 85 });
  return 'new heads';
}

/** Throws where anything was lost or doubled. */
function verify(repo: Repository) {
  if (usesReleasePull(repo)) verifyReleasePulls(repo);
  for (const pull of repo.pulls.filter((pull) => !isRelease(pull))) {
    const isBroken = repo.read(pull.headSha, MANUAL)!.includes('<<');
    assert.equal(
      repo.checkRun(pull.headSha)?.conclusion,
      isBroken ? 'failure' : 'success',
      `check of ${pull.url}`,
    );
    const describesHead = pull.comments.map(({ body }) =>
      body.includes(`Checked at ${pull.headSha.slice(0, 7)}`),
    );
    assert.deepEqual(describesHead, [true], `comments on ${pull.url}`);
  }
  const tags = repo.git('tag').split('\n').filter(Boolean);
  for (const tag of tags) expectWholeRelease(repo, tag);
  assert.equal(repo.releases.length, tags.length);
  assert.equal(
    repo.latest?.tag_name,
    tags.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1),
  );
  assert.equal(
    repo.read('main', 'utf8/menu.i')!.toString(),
    repo.read('main', 'lib/menu.i')!.toString('latin1'),
  );
  assert.doesNotMatch(repo.git('log', '--format=%s', 'main'), /^Refresh.*\nRefresh/m);
  assert.deepEqual(
    repo.checkRuns.filter(({ status }) => status !== 'completed'),
    [],
  );
  assert.equal(
    new Set(repo.checkRuns.map((run) => run.head_sha + run.external_id)).size,
    repo.checkRuns.length,
  );
}

/** The largest App process and the largest render worker, in MiB. */
function memoryOf(apps: App[]) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const largest = (column: number) =>
    Math.max(
      ...rows.filter((row) => apps.some(({ pid }) => pid === row[column])).map((row) => row[2]! / 1024),
    );
  return [largest(0), largest(1)];
}

/** An App's size rises and falls by a third with its garbage, so a leak is looked for in what a collection leaves. */
const COLLECT_ON_SIGNAL = `--expose-gc --import=data:text/javascript,process.on('SIGUSR2',()=>gc())`;

async function liveMemoryOf(app: App) {
  process.kill(app.pid, 'SIGUSR2');
  await setTimeout(300);
  return (
    ((await app.metric('nodejs_heap_size_used_bytes')) + (await app.metric('nodejs_external_memory_bytes'))) /
    2 ** 20
  );
}

async function sendEvents(github: StandIn, repos: Repository[], apps: App[]) {
  const restarts = new Map<App, Promise<unknown>>();
  const actions: Record<string, number> = {};
  const samples = [];
  for (let serial = 1, kills = 0; serial <= EVENTS; serial++) {
    const name = await act(github, pick(repos), serial);
    actions[name] = (actions[name] ?? 0) + 1;
    if (kills < KILLS && serial >= ((kills + 1) * EVENTS) / 2 / KILLS) {
      const victim = apps[kills++ % apps.length]!;
      await restarts.get(victim);
      await setTimeout(below(300));
      await victim.stop('SIGKILL');
      // Events go on meanwhile, and those for a dead server fail.
      restarts.set(victim, victim.start());
    }
    while ((await apps[0]!.metric('galley_jobs_stored').catch(() => 0)) > BACKLOG) await setTimeout(100);
    if (serial > EVENTS / 2 && serial % Math.ceil(EVENTS / 10) === 0) {
      await Promise.all(restarts.values());
      await apps[0]!.idle();
      samples.push([...memoryOf(apps), Math.max(...(await Promise.all(apps.map(liveMemoryOf))))]);
    }
  }
  await Promise.all(restarts.values());
  return { actions, samples };
}

async function soak(queue: string) {
  const folder = mkdtempSync(join(tmpdir(), 'galley-soak-'));
  const redis = queue === 'redis' ? await startRedis() : undefined;
  const github = await startGitHub();
  const variables = {
    REDIS_URL: redis?.url,
    NODE_OPTIONS: COLLECT_ON_SIGNAL,
    GALLEY_CATCH_UP_SECONDS: '30',
    GALLEY_CONCURRENCY: redis ? '2' : '4',
  };
  const commands = redis ? ['serve', 'worker', 'worker'] : ['serve'];
  const apps = commands.map(
    (command, index) => new App(github, join(folder, `${index}`), variables, [command]),
  );
  try {
    const files = {
      ...FILES,
      [CONFIG]: `release: {}\n${MIRRORS}`,
      'utf8/menu.i': library('café').toString('latin1'),
    };
    const repos = [];
    const withReleasePull = { ...files, ...RELEASE_PULL, [CONFIG]: RELEASE_PULL[CONFIG] + MIRRORS };
    for (let index = 0; index < REPOSITORIES; index++)
      repos.push(await github.createRepository(`acme/r${index}`, index % 2 ? withReleasePull : files));
    await Promise.all(apps.map((app) => app.start()));
    await apps[0]!.idle();

    for (const repo of repos.filter(usesReleasePull)) await repo.tag('v1.0.0');
    await apps[0]!.idle();

    const started = Date.now();
    const { actions, samples } = await sendEvents(github, repos, apps);
    const { deliveries } = github.webhooks;
    const arrived = (guid: string) => deliveries.some((one) => one.guid === guid && one.status_code === 200);
    await github.until(() => deliveries.every(({ guid }) => arrived(guid)), 600_000);
    await apps[0]!.idle(600_000);
    repos.forEach(verify);
    assert.deepEqual(github.violations, []);

    const total = (of: (repo: Repository) => unknown[]) => repos.flatMap(of).length;
    console.log(`${queue}: nothing lost or doubled, in ${Math.round((Date.now() - started) / 1000)} s`);
    console.log(
      `  sent: ${Object.entries(actions)
        .map(([name, amount]) => `${amount} ${name}`)
        .join(', ')}`,
    );
    console.log(
      `  ${deliveries.length} deliveries, ${deliveries.filter((one) => one.status_code !== 200).length} of them failed; ${KILLS} kills`,
    );
    console.log(
      `  made: ${total((r) => r.checkRuns)} check runs, ${total((r) => r.pulls.flatMap((p) => p.comments))} comments, ${total((r) => r.releases)} releases`,
    );
    reportMemory(samples);
  } catch (error) {
    console.error(apps.map(({ log }) => log.replace(/^INFO.*\n/gm, '')).join('\n'));
    throw error;
  } finally {
    await Promise.all(apps.map((app) => app.stop()));
    await Promise.all([github.close(), redis?.stop()]);
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The first two samples are the warm-up after the last kill. */
function reportMemory(samples: number[][]) {
  const measures = [
    { name: 'size of the largest App process', growth: 1.6 },
    { name: 'size of the largest render worker', growth: 1.25 },
    { name: "an App's memory after a collection", growth: 1.15 },
  ];
  for (const [column, { name, growth }] of measures.entries()) {
    const sizes = samples.map((sample) => sample[column]!);
    console.log(`  ${name}, since the last kill: ${sizes.map(Math.round).join(', ')} MiB`);
    assert.ok(sizes.at(-1)! < sizes[2]! * growth, `This keeps growing: ${name}.`);
  }
}

for (const queue of positionals.length > 0 ? positionals : ['embedded', 'redis']) {
  assert.ok(['embedded', 'redis'].includes(queue), `There is no queue "${queue}". Name embedded or redis.`);
  await soak(queue);
}
