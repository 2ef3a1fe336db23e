import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { GalleyError, hasCode, messageOf } from '../core/errors.js';
import { packagePath, packageVersion } from '../core/package.js';
import { allowThreads } from '../project/parallel-plan.js';
import { THREAD_ARGUMENT } from '../project/parallel-step.js';
import { tell } from '../report/terminal/output.js';
import { QUICK_COMMANDS } from './precompiled.js';
import { delayOptimizer } from './tune.js';

/** Only the command that was asked for is loaded. The help lists them in this order. */
const COMMANDS: Readonly<Record<string, () => Promise<{ register(program: Command): void }>>> = {
  init: () => import('./commands/init.js'),
  check: () => import('./commands/check.js'),
  build: () => import('./commands/build.js'),
  preview: () => import('./commands/preview.js'),
  bump: () => import('./commands/bump.js'),
  release: () => import('./commands/release.js'),
  hook: () => import('./commands/hook.js'),
  transcripts: () => import('./commands/transcripts.js'),
  text: () => import('./commands/text.js'),
  setup: () => import('./commands/setup.js'),
  serve: () => import('./commands/serve.js'),
  worker: () => import('./commands/worker.js'),
  action: () => import('./commands/action.js'),
};

const EXAMPLES = `
Examples:
  galley init                 write a configuration that fits this repository
  galley check --base main    what this branch breaks, and what it changes for readers
  galley build --format pdf   write the mirrors, the stripped copies and the manuals

Exit status: 0 clean or warnings only, 1 errors found, 2 bad usage or a failure to run.`;

async function main(args: readonly string[]): Promise<void> {
  const program = new Command('galley')
    .description('Checks and builds AsciiDoc documentation that quotes its own source files.')
    .version(packageVersion())
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  const asked = Object.entries(COMMANDS).filter(([name]) => name === args[0]);
  const modules = await Promise.all(
    (asked.length > 0 ? asked : Object.entries(COMMANDS)).map(([, load]) => load()),
  );
  for (const { register } of modules) register(program);
  if (!['serve', 'worker', 'preview'].includes(args[0] ?? '')) delayOptimizer();
  if (QUICK_COMMANDS.includes(args[0] ?? '')) allowThreads(packagePath('dist/galley.cjs'));
  await program.parseAsync(args, { from: 'user' });
}

function describeCrash(error: unknown): string {
  const isDebugging = process.env.GALLEY_DEBUG || process.argv.includes('--debug');
  return isDebugging
    ? inspect(error)
    : `${messageOf(error)}\nRun it again with --debug to see the stack, and please report it.`;
}

/** Says why the run failed, and gives its exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isExpected = error instanceof GalleyError || (error instanceof Error && 'syscall' in error);
  const text = isExpected
    ? error.message
    : `Galley failed unexpectedly, so nothing was checked or built. ${describeCrash(error)}`;
  for (const line of `galley: ${text}`.split('\n')) tell(line);
  return 2;
}

function runProgram(): void {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => {
    if (!hasCode(error, 'EPIPE', 'EOF')) process.exit(explain(error));
  });
  // A log that nobody reads is no reason to stop, and there is nowhere left to say so.
  process.stderr.on('error', () => {});

  main(process.argv.slice(2)).catch((error: unknown) => {
    process.exitCode = explain(error);
  });
}

if (process.argv[3] !== THREAD_ARGUMENT) runProgram();
else void import('../project/parallel-thread.js').then(({ runThread }) => runThread());
