import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { allows, userOf } from '../auth.js';
import { found, page, Refusal, Violation } from '../http.js';
import type { Repository } from '../repository.js';
import { type Call, created, type Operations, ok } from './operation.js';

const writeBlob = (repo: Repository, bytes: Buffer | string) =>
  repo.run(['hash-object', '-w', '--stdin'], bytes).toString().trim();

function writeTree({ repo, actor, body: { base_tree, tree } }: Call) {
  if (base_tree && repo.git('cat-file', '-t', base_tree) !== 'tree')
    throw new Violation(422, 'base_tree is not a valid tree oid');
  const records = tree.map(({ path, mode, sha, content }: any) => {
    if (path.startsWith('.github/workflows/') && !allows(actor.permissions, 'workflows:write'))
      throw new Violation(403, 'Resource not accessible by integration');
    if ((sha === undefined) === (content === undefined))
      throw new Violation(422, 'Use either sha or content');
    if (sha === null && !repo.read(base_tree, path)) throw new Violation(422, 'GitRPC::BadObjectState');
    return `${sha === null ? `0 ${'0'.repeat(40)}` : `${mode} ${sha ?? writeBlob(repo, content)}`}\t${path}\0`;
  });
  const env = { GIT_INDEX_FILE: join(repo.gitDir, 'api-index') };
  rmSync(env.GIT_INDEX_FILE, { force: true });
  if (base_tree) repo.run(['read-tree', base_tree], '', env);
  repo.run(['update-index', '-z', '--index-info'], records.join(''), env);
  return repo.run(['write-tree'], '', env).toString().trim();
}

function view(repo: Repository, ref: string) {
  const sha = found(repo.refs().get(ref));
  return { ref, object: { sha, type: repo.git('cat-file', '-t', sha) } };
}

/** Moves a ref, or with no commit deletes it, under the rules that a push meets. */
function moveRef({ github, repo, actor }: Call, ref: string, sha?: string) {
  const branch = ref.replace('refs/heads/', '');
  if (repo.refusedBranches().includes(branch))
    throw new Refusal(
      422,
      `Protected branch update failed for ${ref}. Changes must be made through a pull request.`,
    );
  if (sha && repo.signedBranches.has(branch) && !repo.isSigned(sha))
    throw new Refusal(422, 'Repository rule violations found\n\nCommits must have verified signatures.');
  repo.git('update-ref', ...(sha ? [ref, sha] : ['-d', ref]));
  github.later(repo.announce(actor.login));
}

function existing({ repo, params }: Call) {
  const ref = `refs/${params.ref}`;
  if (!repo.refs().has(ref)) throw new Refusal(422, 'Reference does not exist');
  return ref;
}

export const gitData: Operations = {
  'repos/get': ['metadata:read', ({ repo }) => ok(repo)],

  'repos/get-branch': [
    'contents:read',
    ({ repo, params: { branch } }) => {
      const rules = repo.protections.get(branch);
      const sha = found(repo.head(`refs/heads/${branch}`));
      return ok({
        name: branch,
        commit: { sha },
        protected: Boolean(rules && !rules.hidden),
        protection: { enabled: Boolean(rules && !rules.hidden && !rules.ruleset) },
      });
    },
  ],

  'repos/list-tags': [
    'metadata:read',
    ({ repo, url }) => {
      const names = repo.git('tag').split('\n').filter(Boolean);
      const tags = names.map((name) => ({ name, commit: { sha: repo.head(`refs/tags/${name}`) } }));
      return page(url, tags);
    },
  ],

  'repos/get-content': [
    'contents:read',
    ({ repo, params }) =>
      ok({
        type: 'file',
        encoding: 'base64',
        content: found(repo.read(repo.defaultBranch, params.path)).toString('base64'),
      }),
  ],

  'git/get-blob': [
    'contents:read',
    ({ repo, params }) =>
      ok({
        encoding: 'base64',
        content: found(repo.ask('cat-file', 'blob', params.file_sha)).toString('base64'),
      }),
  ],

  'git/create-blob': [
    'contents:write',
    ({ repo, body: { content, encoding } }) =>
      created({ sha: writeBlob(repo, Buffer.from(content, encoding === 'base64' ? 'base64' : 'utf8')) }),
  ],

  'git/create-tree': ['contents:write', (call) => created({ sha: writeTree(call) })],

  'git/create-commit': [
    'contents:write',
    ({ repo, actor, body: { tree, parents = [], message, author, committer, signature } }) => {
      const env = {
        GIT_AUTHOR_NAME: author?.name ?? actor.login,
        GIT_AUTHOR_EMAIL: author?.email ?? `${actor.login}@example.com`,
      };
      const args = ['commit-tree', tree, ...parents.flatMap((parent: string) => ['-p', parent])];
      const plain = repo.run(args, message, env).toString().trim();
      const verified = userOf(actor.login).type === 'Bot' && !author && !committer && !signature;
      const sha = verified ? repo.sign(plain) : plain;
      return created({ sha, tree: { sha: tree }, message, verification: { verified } });
    },
  ],

  'git/get-ref': ['contents:read', ({ repo, params }) => ok(view(repo, `refs/${params.ref}`))],

  'git/create-ref': [
    'contents:write',
    (call) => {
      if (call.repo.refs().has(call.body.ref)) throw new Refusal(422, 'Reference already exists');
      moveRef(call, call.body.ref, call.body.sha);
      return created(view(call.repo, call.body.ref));
    },
  ],

  'git/update-ref': [
    'contents:write',
    (call) => {
      const ref = existing(call);
      if (!call.body.force && !call.repo.isAncestor(ref, call.body.sha))
        throw new Refusal(422, 'Update is not a fast forward');
      moveRef(call, ref, call.body.sha);
      return ok(view(call.repo, ref));
    },
  ],

  'git/delete-ref': [
    'contents:write',
    (call) => {
      moveRef(call, existing(call));
      return { status: 204 };
    },
  ],
};
