import { type Command, InvalidArgumentError } from 'commander';
import { failuresOf, type Played, runTranscripts } from '../../build/play-transcripts.js';
import { writeSafely } from '../../build/write-policy.js';
import { GalleyError } from '../../core/errors.js';
import { globMatcher } from '../../core/globs.js';
import { didYouMean } from '../../core/nearest.js';
import { pathBelow } from '../../core/paths.js';
import { shellWord } from '../../core/printable.js';
import { isIgnored } from '../../git/ignored.js';
import { loadConfig } from '../../project/load-config.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import { printLines, tell } from '../../report/terminal/output.js';
import { progress } from '../../report/terminal/progress.js';
import { StartFailure } from '../../transcripts/failure.js';
import { listTranscripts, type Transcript } from '../../transcripts/list.js';
import { openRunContext, type RunContext } from '../../transcripts/run-context.js';
import { addCommand } from '../add-command.js';
import { printDiff, printTally } from '../transcript-output.js';

interface Options extends CommonOptions {
  readonly jobs?: number;
}

const EXAMPLES = `
Examples:
  galley transcripts run                   compare every output with its recording
  galley transcripts update tests/hall.in  record one anew`;

export function register(program: Command): void {
  const transcripts = program
    .command('transcripts')
    .description('list, compare or record anew the runs of example programs')
    .addHelpText('afterAll', EXAMPLES);
  const add = (name: string, description: string): Command =>
    addCommand(transcripts, name)
      .description(description)
      .argument('[path...]', 'inputs, recordings, folders or globs; with none, all');
  const jobs = ['-j, --jobs <count>', 'how many programs run at once', parseJobs] as const;
  add('list', 'list the inputs and their recordings, and run nothing').action(list);
  add('run', 'run each input, and show where the output differs from its recording')
    .option(...jobs)
    .action(run);
  add('update', 'run each input, and write the recordings that differ')
    .option(...jobs)
    .action(update);
}

function parseJobs(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

async function list(paths: readonly string[], options: Options): Promise<void> {
  const { runContext, transcripts } = await choose(paths, options);
  if (transcripts.length === 0) tell(whyNone(runContext));
  for (const { input, recording, entry } of transcripts) {
    const program = entry.runner ?? entry.run?.map(shellWord).join(' ');
    const isRecorded = (await runContext.snapshot.resolve(recording)).kind === 'file';
    printLines([`${input} -> ${recording}  (${program}${isRecorded ? '' : ', not recorded'})`]);
  }
}

async function run(paths: readonly string[], options: Options): Promise<void> {
  const { runContext, played, failed } = await play(paths, options);
  const tally = { same: 0, different: 0, 'not recorded': 0, 'with nothing to compare': 0, failed };
  for (const outcome of played) {
    const { input, recording } = outcome.transcript;
    if (outcome.kind !== 'unrecorded') {
      tally[outcome.kind] += 1;
      if (outcome.kind === 'different') printDiff(outcome);
    } else if (await isIgnored(runContext.snapshot, recording)) {
      // The repository has chosen to keep no recording, so it is enough that the run ends well.
      tally['with nothing to compare'] += 1;
    } else {
      tally['not recorded'] += 1;
      printLines([`${input}: It has no recording ${recording}.`, '']);
    }
  }
  printTally(tally);
  if (tally.different + tally['not recorded'] === 0) return;
  printLines([
    `If the new output is right, record it: ${['galley transcripts update', ...paths.map(shellWord)].join(' ')}`,
  ]);
  process.exitCode ||= 1;
}

async function update(paths: readonly string[], options: Options): Promise<void> {
  const { runContext, played, failed } = await play(paths, options);
  const files = played
    .filter(({ kind }) => kind !== 'same')
    .map(({ transcript, bytes }) => ({ path: transcript.recording, bytes }));
  const target = { repository: runContext.snapshot.repository, root: runContext.root };
  const { changed: written, notes } = await writeSafely(target, { files, removals: [] });
  for (const note of notes) tell(note);
  printLines(written.map((path) => `Wrote ${path}`));
  printTally({
    written: written.length,
    unchanged: played.length - written.length,
    'failed and left alone': failed,
  });
}

/** Runs the chosen inputs, prints the failures and sets the exit status by them. */
async function play(
  paths: readonly string[],
  options: Options,
): Promise<{ runContext: RunContext; played: Played[]; failed: number }> {
  const { runContext, transcripts } = await choose(paths, options);
  if (transcripts.length === 0) throw new GalleyError(whyNone(runContext));
  const outcomes = await runTranscripts(runContext, transcripts, {
    jobs: options.jobs,
    onProgress: progress,
  });
  const failures = failuresOf(outcomes);
  printLines(failures.flatMap(({ message }) => [...message.split('\n'), '']));
  if (failures.length > 0)
    process.exitCode = failures.some((failure) => failure instanceof StartFailure) ? 2 : 1;
  const played = outcomes.filter((outcome) => outcome.kind !== 'failed');
  return { runContext, played, failed: outcomes.length - played.length };
}

async function choose(
  paths: readonly string[],
  options: Options,
): Promise<{ runContext: RunContext; transcripts: Transcript[] }> {
  const context = await openWorkspace(options);
  const snapshot = await context.snapshot();
  const config = await loadConfig(snapshot, { file: options.config, cache: context.cache });
  const all = listTranscripts(snapshot, config);
  const chosen = paths.flatMap((argument) => {
    const path = context.pathOf(argument);
    const matches = globMatcher(path ? [path] : []);
    const isNamed = (file?: string): boolean =>
      file !== undefined && (pathBelow(path, file) !== undefined || matches(file));
    const named = all.filter(({ input, recording, asciidoc }) => [input, recording, asciidoc].some(isNamed));
    if (named.length > 0) return named;
    const guess = didYouMean(
      path,
      all.map(({ input }) => input),
    );
    throw new GalleyError(
      `${argument} names no transcript.${guess || ' "galley transcripts list" shows them all.'}`,
    );
  });
  return {
    runContext: openRunContext(snapshot, config, context.root),
    transcripts: paths.length > 0 ? [...new Set(chosen)] : all,
  };
}

function whyNone({ config }: RunContext): string {
  return config.transcripts.length === 0
    ? `There are no transcripts. Add a "transcripts" entry to ${config.origin.path}.`
    : `No file matches the "inputs" of "transcripts" in ${config.origin.path}. Globs count from the repository's root.`;
}
