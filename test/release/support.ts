import { execFileSync } from 'node:child_process';
import { lstatSync } from 'node:fs';
import { diskPath, listOnDisk, readOnDisk } from '../../src/git/disk.js';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { applyWrites } from '../../src/git/write.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { planBump } from '../../src/release/bump.js';
import { planRelease, type Release } from '../../src/release/plan.js';
import { projectOf } from '../support/engine.js';
import { createRepository, type Files, type TestRepository, temporaryFolder } from '../support/repository.js';

export async function projectAt(repo: TestRepository, revision: string) {
  const snapshot = await openCommit(await openRepository(repo.root), revision);
  return openProject(snapshot, await loadConfig(snapshot));
}

/** Tags the head, unless the tag exists, and plans its release. */
export async function release(repo: TestRepository, tag = 'v1.0') {
  if (!repo.git('tag', '--list', tag)) repo.git('tag', tag);
  return planRelease(await projectAt(repo, tag), { tag, repo: 'lib' });
}

export const assetOf = ({ assets }: Release, ending: string) =>
  assets.find(({ name }) => name.endsWith(ending))!.bytes;

export const brief = ({ findings }: Pick<Release, 'findings'>) =>
  findings.map(({ path, line, severity, rule }) => `${path}:${line} ${severity} ${rule}`);

/** What the real tar unpacks below the top folder, a character for each byte, with `*` or `@` as `ls -F` adds them. */
export function untar(archive: Buffer): Record<string, string> {
  const cwd = temporaryFolder();
  execFileSync('tar', ['-xpzf', '-', '--strip-components=1'], { cwd, input: archive });
  const files = listOnDisk(cwd, '').map((path) => {
    const stats = lstatSync(diskPath(cwd, path));
    const sign = stats.isSymbolicLink() ? '@' : stats.mode & 0o100 ? '*' : '';
    return [path + sign, readOnDisk(cwd, path).toString('latin1')];
  });
  return Object.fromEntries(files);
}

export const shipped = async (repo: TestRepository, tag?: string) =>
  untar(assetOf(await release(repo, tag), '.tar.gz'));

export const TODAY = '2099-03-04';

/** Plans a bump of the work tree and writes it, as `galley bump` does. */
export async function bump(repo: TestRepository, version?: string, date = TODAY): Promise<any> {
  const result = await planBump(await projectOf(repo), { version, date, readOnDisk: repo.read });
  if (result.kind === 'planned') applyWrites(repo.root, result.writes);
  return result;
}

/** Makes an empty commit for each message, and returns their short ids. */
export const commitAll = (repo: TestRepository, ...messages: string[]) =>
  messages.map((message) => repo.commit({}, message).slice(0, 7));

/** A repository whose first commit has the tag. */
export function released(files: Files, tag = 'v1.0.0') {
  const repo = createRepository(files);
  repo.git('tag', tag);
  return repo;
}
