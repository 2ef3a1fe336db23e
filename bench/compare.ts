import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packagePath } from '../src/core/package.js';
import { warmApp } from './app.js';
import { type Command, isInstalled, median, peakMemory, seconds, type Work } from './measure.js';
import { openSubject, type Subject } from './subject.js';

// npm run bench -- [CLONE [MANUAL...]] [--runs N] [--scale N] [--only PATTERN] [--alone]

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '7' },
    scale: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    alone: { type: 'boolean', default: false },
  },
});
const scratch = mkdtempSync(join(tmpdir(), 'galley-bench-'));
const galley = (...args: string[]): Command => [process.execPath, packagePath('dist/galley.cjs'), ...args];
const ruby = (...sources: string[]): Command => [
  'asciidoctor',
  '-a',
  'source-highlighter=rouge',
  '-R',
  '.',
  '-D',
  join(scratch, 'ruby'),
  ...sources,
];

interface Side {
  seconds(): Promise<number>;
  peakMemory(): Promise<number | undefined> | number | undefined;
  stop?(): Promise<void>;
}

interface Row {
  readonly name: string;
  readonly ours: Work | (() => Promise<Side>);
  readonly peer: string;
  readonly theirs: readonly Command[];
  readonly target?: number;
}

function rowsFor(subject: Subject): Row[] {
  const { manuals, largest } = subject;
  const out = join(scratch, 'out');
  const hook = (file: string): Work => ({
    prepare: () => subject.stageEdit(file),
    commands: [galley('hook', 'run')],
  });
  const cold = (...args: string[]): Work => ({
    prepare: () => rmSync(out, { recursive: true, force: true }),
    commands: [galley('build', '--no-cache', '--out', out, ...args)],
  });
  const each = { peer: 'one Ruby run a manual', theirs: manuals.map((source) => ruby(source)) };
  const once = { peer: 'one Ruby run for all', theirs: [ruby(...manuals)] };
  const pdf: Command = [
    'asciidoctor-pdf',
    '-a',
    'source-highlighter=rouge',
    '-D',
    join(scratch, 'ruby'),
    largest.source,
  ];
  return [
    {
      name: 'Hook, on a file that no manual reads',
      ours: hook('UNRELATED.txt'),
      peer: 'node -e 0',
      theirs: [[process.execPath, '-e', '0']],
      target: 3,
    },
    {
      name: 'Hook, on a chapter of the largest manual',
      ours: hook(largest.chapter),
      peer: 'Ruby on that manual',
      theirs: [ruby(largest.source)],
      target: 1.5,
    },
    { name: 'All as HTML, no cache', ours: cold('--format', 'html'), ...each, target: 0.5 },
    { name: 'All as HTML, no cache', ours: cold('--format', 'html'), ...once, target: 1.5 },
    {
      name: 'All as HTML, nothing changed',
      ours: { commands: [galley('build', '--out', out, '--format', 'html')] },
      ...once,
      target: 0.35,
    },
    { name: 'Check of everything, no cache', ours: { commands: [galley('check', '--no-cache')] }, ...once },
    {
      name: 'The largest manual as PDF, no cache',
      ours: cold('--format', 'pdf', largest.source),
      peer: 'asciidoctor-pdf',
      theirs: [pdf],
      target: 0.33,
    },
    {
      name: 'Warm App, from webhook to finished check',
      ours: () => warmApp(subject, join(scratch, 'app')),
      peer: 'eclint, then one Ruby run a manual',
      theirs: [['eclint', 'check'], ...each.theirs],
      target: 0.3,
    },
  ];
}

/** The two sides take turns, so that a busy moment slows both. The first turn only warms them up. */
async function compare({ name, ours, peer, theirs, target }: Row, root: string) {
  const side: Side =
    typeof ours === 'function'
      ? await ours()
      : { seconds: () => seconds(ours, root), peakMemory: () => peakMemory(ours, root) };
  const missing = theirs.find(([program]) => program !== process.execPath && !isInstalled(program))?.[0];
  const hasPeer = !missing && !values.alone;
  try {
    const turns = [];
    for (let turn = 0; turn <= Number(values.runs); turn++)
      turns.push([await side.seconds(), hasPeer ? await seconds({ commands: theirs }, root) : 0] as const);
    const timed = turns.slice(1);
    const time = (index: 0 | 1) => `${median(timed.map((pair) => pair[index])).toFixed(2)} s`;
    const ratio = median(timed.map(([a, b]) => a / b));
    const verdict = target && `${target}${ratio > target ? ', missed' : ''}`;
    const memory = await side.peakMemory();
    const versus = hasPeer
      ? [peer, time(1), ratio.toFixed(2), verdict ?? '']
      : [missing ? `${missing} is not installed` : '', '', '', ''];
    console.log(`| ${[name, time(0), ...versus, memory ? `${Math.round(memory)} MB` : ''].join(' | ')} |`);
  } finally {
    await side.stop?.();
  }
}

Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: '/dev/null',
  ...Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((who) => [
      [`GIT_${who}_NAME`, 'Bench'],
      [`GIT_${who}_EMAIL`, 'bench@example.com'],
    ]),
  ),
});
try {
  const [path, ...named] = positionals;
  const subject = await openSubject(join(scratch, 'repository'), path, named, Number(values.scale));
  const files = subject.git('ls-files').split('\n').length - 1;
  console.log(
    `${subject.manuals.length} manuals in ${files} files; the largest is ${subject.largest.source}.`,
  );
  console.log(
    `Medians of ${values.runs} runs, on ${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}.\n`,
  );
  console.log(
    '| Work | Galley | Peer | Its time | Ratio | At most | Peak memory |\n|---|---|---|---|---|---|---|',
  );
  for (const row of rowsFor(subject))
    if (new RegExp(values.only, 'i').test(row.name)) await compare(row, subject.root);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
