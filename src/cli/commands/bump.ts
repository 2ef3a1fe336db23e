import type { Command } from 'commander';
import { GalleyError } from '../../core/errors.js';
import { shellWord } from '../../core/printable.js';
import { readOnDisk, statOnDisk } from '../../git/disk.js';
import { assertWritable, type Writes } from '../../git/write.js';
import type { Project } from '../../project/project.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import type { BumpWrites } from '../../release/bump.js';
import { withExcerpts } from '../../report/quote.js';
import { printFindings, printLines, tell } from '../../report/terminal/output.js';
import { progress } from '../../report/terminal/progress.js';
import { addCommand } from '../add-command.js';

interface Options extends CommonOptions {
  readonly dryRun?: boolean;
}

const EXAMPLES = `
Examples:
  galley bump             the version that the commits since the last release call for
  galley bump minor       the next minor version
  galley bump 2.0.0-rc.1  that version
  galley bump --dry-run   print the diff, and write nothing`;

export function register(program: Command): void {
  addCommand(program, 'bump')
    .description('write the next version into the files and the changelog')
    .argument('[version]', 'a version, or major, minor or patch')
    .option('--dry-run', 'print the diff, and write nothing')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(version: string | undefined, options: Options): Promise<void> {
  const workspace = await openWorkspace(options);
  const { root } = workspace;
  const repository = workspace.needRepository('galley bump');
  if (!repository.root)
    throw new GalleyError('This repository has no work tree for "galley bump" to write to.');
  const project = await workspace.project(await workspace.snapshot());
  const { planBumpWrites } = await import('../../release/bump.js');
  const bump = await planBumpWrites(project, {
    version,
    readOnDisk: (path) => readOnDisk(root, path),
    onProgress: progress,
  });

  if (bump.kind === 'unknown-version') throw new GalleyError(bump.message);
  if (bump.kind === 'nothing')
    return printLines([`There is nothing to release since ${bump.previous ?? 'the first commit'}.`]);
  printFindings(await withExcerpts(project, bump.findings));
  if (bump.kind === 'refused') {
    tell(`The files cannot be brought to ${bump.tag}. Nothing was written.`);
    process.exitCode = 1;
    return;
  }
  assertWritable(root, bump.writes);
  await (options.dryRun ? printDiff(project, root, bump.writes) : write(project, root, bump.writes));
  const summary = describe(project, bump, options);
  // A diff has stdout to itself, so that it can be piped.
  if (options.dryRun && hasWrites(bump)) tell(summary);
  else printLines([summary]);
}

async function printDiff(project: Project, root: string, { files, removals }: Writes): Promise<void> {
  const { writeDiff } = await import('../../release/bump-diff.js');
  for (const { path, bytes } of [...files, ...removals.map((path) => ({ path, bytes: undefined }))]) {
    const old = statOnDisk(root, path) && readOnDisk(root, path);
    printLines(await writeDiff(project, path, old, bytes));
  }
}

async function write(project: Project, root: string, writes: Writes): Promise<void> {
  const { writeSafely } = await import('../../build/write-policy.js');
  const { findEarlierCopies } = await import('../../build/earlier-copies.js');
  const { changed, notes } = await writeSafely(
    { repository: project.snapshot.repository, root },
    { ...writes, findDerived: (files) => findEarlierCopies(project, files) },
  );
  printLines(changed.map((path) => `${writes.removals.includes(path) ? 'Removed' : 'Wrote'} ${path}`));
  for (const note of notes) tell(note);
}

function hasWrites({ writes }: BumpWrites): boolean {
  return writes.files.length + writes.removals.length > 0;
}

function describe({ config }: Project, bump: BumpWrites, { dryRun }: Options): string {
  const { tag, previous } = bump;
  const next = `The next release is ${tag}${previous ? `, after ${previous}` : ''}.`;
  if (hasWrites(bump))
    return `${next} ${dryRun ? 'Nothing was written.' : `Commit these files, then run "git tag ${shellWord(tag)}".`}`;
  if (config.release?.versions || config.release?.changelog || config.release?.revnumber)
    return `${next} The files are up to date.`;
  return `${next} To have it written into files, set "release.versions" or "release.changelog" in ${config.origin.path}.`;
}
