import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { type Actor, allows } from './auth.js';
import { GIT_ENVIRONMENT } from './bare.js';
import { Refusal, type Reply, readBody } from './http.js';
import type { Repository } from './repository.js';

/** Refuses what GitHub refuses, in its words. */
const PRE_RECEIVE = `#!/bin/sh
while read -r old new ref; do
  case " $PROTECTED " in *" $ref "*)
    echo "error: GH006: Protected branch update failed for $ref."
    echo "error: Changes must be made through a pull request."
    exit 1;;
  esac
  case " $SIGNED " in *" $ref "*)
    if ! git cat-file commit "$new" | grep -q '^gpgsig '; then
      echo "error: GH013: Repository rule violations found for $ref."
      echo "- Commits must have verified signatures."
      exit 1
    fi;;
  esac
  case $ref in refs/heads/*|refs/tags/*) ;; *) [ -z "$ONLY_BRANCHES_AND_TAGS" ] || exit 1;; esac
  case $new in *[!0]*)
    if [ -z "$WORKFLOWS" ] && [ -n "$(git rev-list -1 "$new" --not --all -- .github/workflows)" ]; then
      echo "refusing to allow a GitHub App to create or update a workflow without the workflows permission"
      exit 1
    fi;;
  esac
done
`;

export function installHooks(folder: string) {
  mkdirSync(join(folder, 'hooks'));
  writeFileSync(join(folder, 'hooks', 'pre-receive'), PRE_RECEIVE, { mode: 0o755 });
}

export function gitRoute(url: URL) {
  const [, fullName, rest] =
    /^\/([^/]+\/[^/]+?)(?:\.git)?\/(info\/refs|git-(?:upload|receive)-pack)$/.exec(url.pathname) ?? [];
  if (!fullName) return undefined;
  const isPush = (url.searchParams.get('service') ?? rest) === 'git-receive-pack';
  return { id: isPush ? 'git/push' : 'git/fetch', fullName, rest };
}

/** Serves one request of git's HTTP protocol with the real `git http-backend`. */
export async function serveGit(
  repository: Repository,
  actor: Actor,
  request: IncomingMessage,
  url: URL,
  body: Buffer,
): Promise<Reply> {
  const { id, rest } = gitRoute(url)!;
  const isPush = id === 'git/push';
  if (
    !allows(actor.permissions, isPush ? 'contents:write' : 'contents:read') ||
    (isPush && repository.archived)
  )
    throw new Refusal(403, `Permission to ${repository.fullName}.git denied to ${actor.login}.`);

  const { folder } = repository.github;
  const branches = (names: Iterable<string>) => [...names].map((name) => `refs/heads/${name}`);
  const settings = [
    `core.hooksPath=${join(folder, 'hooks')}`,
    'receive.hideRefs=refs/pull',
    'receive.fsckObjects=true',
    'receive.autoGc=false',
    'uploadpack.allowAnySHA1InWant=true',
    'uploadpack.allowFilter=true',
  ];
  const child = spawn('git', [...settings.flatMap((setting) => ['-c', setting]), 'http-backend'], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env: {
      ...GIT_ENVIRONMENT,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: request.headers['git-protocol'] as string,
      PATH_INFO: `/${repository.fullName}.git/${rest}`,
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      REMOTE_USER: actor.login,
      CONTENT_TYPE: request.headers['content-type'],
      CONTENT_LENGTH: String(body.length),
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      PROTECTED: [
        ...branches(repository.refusedBranches()),
        ...[...repository.lockedTags].map((tag) => `refs/tags/${tag}`),
      ].join(' '),
      SIGNED: branches(repository.signedBranches).join(' '),
      ONLY_BRANCHES_AND_TAGS: repository.takesOtherRefs ? '' : '1',
      WORKFLOWS: allows(actor.permissions, 'workflows:write') ? '1' : '',
    },
  });
  // A backend that refuses early closes its input; its answer is in the output.
  child.stdin.on('error', () => child.stdin.destroy()).end(body);
  const [output] = await Promise.all([readBody(child.stdout), once(child, 'close')]);
  if (isPush && request.method === 'POST') repository.github.later(repository.announce(actor.login));

  const end = output.indexOf('\r\n\r\n');
  const lines = output.toString('latin1', 0, end).toLowerCase().split('\r\n');
  const { status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
  return { status: Number.parseInt(status, 10), headers, body: output.subarray(end + 4) };
}
