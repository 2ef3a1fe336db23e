import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isAsciiDoc } from '../src/core/paths.js';
import { openRepository } from '../src/git/repository.js';
import { openCommit } from '../src/git/stored.js';
import { loadConfig } from '../src/project/load-config.js';
import { openProject } from '../src/project/project.js';
import { generate } from './generate.js';

export type Subject = Awaited<ReturnType<typeof openSubject>>;

/** A scratch repository to measure on: a clone of `path`, or else a generated one. */
export async function openSubject(root: string, path: string | undefined, named: string[], scale: number) {
  const git = (...args: string[]) =>
    execFileSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28 });
  mkdirSync(root);
  if (path) git('clone', '-q', resolve(path), '.');
  else generate(root, scale);
  mkdirSync(join(root, '.github'), { recursive: true });
  if (named.length > 0)
    writeFileSync(
      join(root, '.github/galley.yml'),
      `manuals:\n${named.map((source) => `  - source: ${JSON.stringify(source)}\n`).join('')}`,
    );
  writeFileSync(join(root, 'UNRELATED.txt'), 'No manual reads this.\n');
  git('add', '-A');
  git('commit', '-qm', 'Prepare the benchmark');

  const snapshot = await openCommit(await openRepository(root), 'HEAD');
  const project = await openProject(snapshot, await loadConfig(snapshot));
  const sizeOf = (file: string) => readFileSync(join(root, file)).length;
  const manuals = [];
  for (const manual of await project.manuals()) {
    const parts = (await project.analyze(manual)).texts
      .filter(isAsciiDoc)
      .sort((a, b) => sizeOf(b) - sizeOf(a));
    manuals.push({
      source: manual.source,
      chapter: parts[0]!,
      size: parts.reduce((sum, part) => sum + sizeOf(part), 0),
    });
  }
  const largest = manuals.toSorted((a, b) => b.size - a.size)[0];
  if (!largest) throw new Error('The repository has no manual.');

  let edits = 0;
  return {
    root,
    git,
    manuals: manuals.map(({ source }) => source),
    largest,
    /** Commits what is staged, as after a hook, and stages an edit that no cache has seen. */
    stageEdit(file: string) {
      git('commit', '-qm', 'Edit', '--allow-empty');
      appendFileSync(join(root, file), `\nEdit number ${++edits}.\n`);
      git('add', file);
    },
  };
}
