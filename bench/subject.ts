import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isAsciiDoc } from '../src/core/paths.js';
import { openRepository } from '../src/git/repository.js';
import { openCommit } from '../src/git/stored.js';
import { loadConfig } from '../src/project/load-config.js';
import { openProject } from '../src/project/project.js';
import { generate, type Shape } from './generate.js';

interface SubjectOptions {
  readonly shape?: Shape;
  /** Whether the named manuals are given to `galley build` as arguments, and not written into a configuration. */
  readonly unconfigured?: boolean;
  /** The main file for the rows that take one manual. Default: the largest. */
  readonly manual?: string;
}

export type Subject = Awaited<ReturnType<typeof openSubject>>;

export const UNREAD_FILE = 'UNRELATED.txt';

/** A scratch repository to measure on: a copy of `clone`, or else a generated one. */
export async function openSubject(
  root: string,
  clone: string | undefined,
  named: readonly string[],
  scale: number,
  { shape = 'books', unconfigured, manual }: SubjectOptions = {},
) {
  const git = (...args: string[]) =>
    execFileSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28 });
  mkdirSync(root, { recursive: true });
  if (clone) git('clone', '-q', '--shared', resolve(clone), '.');
  else generate(root, shape, scale);
  if (named.length > 0 && !unconfigured) {
    const entries = named.map((source) => `  - source: ${JSON.stringify(source)}\n`);
    mkdirSync(join(root, '.github'), { recursive: true });
    writeFileSync(join(root, '.github/galley.yml'), `manuals:\n${entries.join('')}`);
  }
  writeFileSync(join(root, UNREAD_FILE), 'No manual reads this.\n');
  git('add', '-A');
  git('commit', '-qm', 'Prepare the benchmark');

  const snapshot = await openCommit(await openRepository(root), 'HEAD');
  const project = await openProject(snapshot, await loadConfig(snapshot));
  const manuals = named.length > 0 ? named : (await project.manuals()).map(({ source }) => source);
  const sizeOf = (file: string) => readFileSync(join(root, file)).length;
  const measured = [];
  for (const source of manual ? [manual] : manuals) {
    const { texts } = await project.analyze(await project.manualAt(source));
    const parts = texts.filter(isAsciiDoc).sort((a, b) => sizeOf(b) - sizeOf(a));
    const size = parts.reduce((sum, part) => sum + sizeOf(part), 0);
    measured.push({ source, chapter: parts[0] ?? source, size });
  }
  const [largest] = measured.sort((a, b) => b.size - a.size);
  if (!largest) throw new Error('The repository has no manual to build. Name one with --manual.');

  let edits = 0;
  return {
    root,
    git,
    manuals,
    buildArguments: unconfigured ? named : [],
    documentCount: (await project.documents()).length,
    fileCount: snapshot.entries.size,
    largest,

    /** Commits what is staged, as after a hook, and stages an edit that no cache has seen. */
    stageEdit(file: string) {
      git('commit', '-qm', 'Edit', '--allow-empty');
      appendFileSync(join(root, file), `\nEdit number ${++edits}.\n`);
      git('add', file);
    },
  };
}
