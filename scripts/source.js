import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { writeFile } from './parts.js';

/** Records which commit of which repository on GitHub this is a build of, so that `galley init` can refer to it. */
export const SOURCE = {
  name: 'source',
  usedBy: /^dist\/source\.json$/,
  key: () => JSON.stringify(findSource()),
  build: () => ({
    inputs: [],
    outputs: [writeFile('dist/source.json', `${JSON.stringify(findSource())}\n`)],
  }),
};

function findSource() {
  // npm gives the address of a git dependency as URL#COMMIT. It may have fetched an archive, which has no .git.
  const fromNpm = parseSource(...(process.env.npm_package_resolved ?? '').split('#'));
  if (fromNpm || !existsSync('.git')) return fromNpm ?? null;
  // Another machine can use only a commit that has been pushed.
  const commit = git('merge-base', 'HEAD', '@{upstream}') || git('merge-base', 'HEAD', 'origin/HEAD');
  return parseSource(git('remote', 'get-url', 'origin'), commit) ?? null;
}

/** Takes only the host and the repository's name from the address, which may also hold a password. */
export function parseSource(address, commit) {
  const [, host = '', repository] =
    /(?:^|@|\/\/)([\w.-]+)[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(address) ?? [];
  const isGitHub = /(?:^|\.)github\.|\.ghe\.com$/.test(host);
  return isGitHub && /^[0-9a-f]{40}$/.test(commit ?? '') ? { host, repository, commit } : undefined;
}

function git(...args) {
  return spawnSync('git', args, { encoding: 'utf8' }).stdout?.trim() ?? '';
}
