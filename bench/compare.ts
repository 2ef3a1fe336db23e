import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { packagePath } from '../src/core/package.js';
import { SHAPES, type Shape } from './generate.js';
import { isInstalled, median, type Side, sideOf } from './measure.js';
import { listRows, type Row } from './rows.js';
import { openSubject } from './subject.js';

// npm run bench -- [CLONE [MANUAL...]] [OPTIONS]. docs/reference/performance.md describes the options.

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '7' },
    only: { type: 'string' },
    alone: { type: 'boolean', default: false },
    against: { type: 'string' },
    shape: { type: 'string', default: 'books' },
    scale: { type: 'string', default: '1' },
    manual: { type: 'string' },
    unconfigured: { type: 'boolean', default: false },
    playbook: { type: 'string' },
    antora: { type: 'string', default: 'antora' },
  },
});

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function positiveInteger(option: 'runs' | 'scale'): number {
  return /^[1-9]\d*$/.test(values[option])
    ? Number(values[option])
    : fail(`--${option} takes a whole number above 0.`);
}

const [runs, scale] = [positiveInteger('runs'), positiveInteger('scale')];
if (!Object.hasOwn(SHAPES, values.shape)) fail(`--shape takes ${Object.keys(SHAPES).join(' or ')}.`);

/** What a row is compared with, or why it is compared with nothing. */
interface Peer {
  readonly label: string;
  readonly side?: Side;
}

async function openPeer(row: Row, root: string): Promise<Peer> {
  if (values.alone) return { label: '' };
  if (values.against) {
    // The App's row always runs this checkout.
    if (row.id === 'app') return { label: '' };
    return { label: 'The other build', side: await row.ours(resolve(values.against)) };
  }
  const commands = row.theirs;
  const missing = commands.find(([program]) => !isInstalled(program));
  return missing
    ? { label: `${missing[0]} is not installed` }
    : { label: row.peer, side: sideOf({ commands }, root) };
}

/** The two sides take turns, so that a busy moment slows both. The first turn only warms them up. */
async function compare(row: Row, peer: Peer): Promise<string[]> {
  const side = await row.ours(packagePath('dist/galley.cjs'));
  try {
    const turns = [];
    for (let turn = 0; turn <= runs; turn++)
      turns.push({ ours: await side.seconds(), theirs: (await peer.side?.seconds()) ?? 0 });
    const timed = turns.slice(1);
    const time = (who: 'ours' | 'theirs') => `${median(timed.map((turn) => turn[who])).toFixed(3)} s`;
    const ratio = median(timed.map(({ ours, theirs }) => ours / theirs)).toFixed(2);
    const memory = await side.peakMemory();
    return [
      row.name,
      time('ours'),
      peer.label,
      ...(peer.side ? [time('theirs'), ratio] : ['', '']),
      memory ? `${Math.round(memory)} MB` : '',
    ];
  } finally {
    await side.stop?.();
  }
}

// Where this is set, Node reads the certificates at every start. That takes longer than the rest of its start.
delete process.env.NODE_EXTRA_CA_CERTS;
process.env.GIT_CONFIG_GLOBAL = '/dev/null';
for (const who of ['AUTHOR', 'COMMITTER']) {
  process.env[`GIT_${who}_NAME`] = 'Bench';
  process.env[`GIT_${who}_EMAIL`] = 'bench@example.com';
}

const scratch = mkdtempSync(join(tmpdir(), 'galley-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const [clone, ...manuals] = positionals;
const antora = values.playbook
  ? {
      program: basename(values.antora) === values.antora ? values.antora : resolve(values.antora),
      playbook: resolve(values.playbook),
    }
  : undefined;

async function prepare(folder: string) {
  const { shape, unconfigured, manual } = values;
  const subject = await openSubject(join(folder, 'repository'), clone, manuals, scale, {
    shape: shape as Shape,
    unconfigured,
    manual,
  });
  return { ...subject, rows: listRows(subject, folder, antora) };
}

const subject = await prepare(scratch);
// Another build gets a repository of its own. In a shared one, each build's cache would miss the other's commits.
const peerSubject = values.against ? await prepare(join(scratch, 'other')) : subject;
const ids = subject.rows.map(({ id }) => id);
const only = values.only?.split(',') ?? ids;
for (const id of only)
  if (!ids.includes(id)) fail(`There is no row "${id}". The rows are ${ids.join(', ')}.`);

console.log(
  `${subject.documentCount} documents in ${subject.fileCount} files. ${subject.manuals.length} are built.`,
);
console.log(
  `Medians of ${runs} runs, on ${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}.\n`,
);
console.log('| Work | Galley | Peer | Its time | Ratio | Peak memory |\n|---|---|---|---|---|---|');
for (const [index, row] of subject.rows.entries()) {
  if (!only.includes(row.id)) continue;
  const peer = await openPeer(peerSubject.rows[index] ?? row, peerSubject.root);
  console.log(`| ${(await compare(row, peer)).join(' | ')} |`);
}
