import { isUtf8 } from 'node:buffer';
import { GalleyError } from '../core/errors.js';
import { pathBytes } from '../core/paths.js';
import type { Repository } from '../git/repository.js';
import { MODES } from '../git/snapshot.js';
import { explainFailure, hasStatus, ProtectedError, retryOf } from './failure.js';
import { GITHUB } from './limits.js';
import { type Remote, unlessRefused } from './remote.js';
import { fetchCommit, forcePush, pushRef, readRemoteRef } from './transport.js';
import { type PlannedCommit, parentsOf, type TreeChanges } from './tree.js';

/** What the clone has of a commit that GitHub is to make again, with its signature. */
interface LocalCommit {
  /** The unsigned commit. */
  readonly id: string;
  /** The tree of its first parent. */
  readonly baseTree: string | undefined;
}

/**
 * Makes the commit through the Git data API, where GitHub signs it for a bot as long as no author is named. It
 * takes the same few requests for any number of files.
 */
export async function commitSigned(
  remote: Remote,
  repository: Repository,
  commit: PlannedCommit,
  local: LocalCommit,
): Promise<'committed' | 'moved'> {
  const { branch, tree, message } = commit;
  // Neither a branch nor a tag, so pushing it starts no workflow, and no branch rule applies to it.
  const stagingRef = `refs/galley/staging/${branch}`;
  const isStaged = await uploadTree(remote, repository, commit, local, stagingRef);
  try {
    const fields = { tree: tree.id, parents: parentsOf(commit), message };
    const { data } = await remote.api.rest.git.createCommit({ ...remote.at, ...fields });
    return await moveBranch(remote, repository, commit, data.sha);
  } finally {
    // A ref that stays behind does no harm, and the next commit to this branch replaces it.
    if (isStaged) await forcePush(remote, repository, stagingRef, undefined).catch(() => {});
  }
}

/**
 * Gets the tree to GitHub, and says whether it pushed the staging ref for that. The API takes a little UTF-8 text
 * in one request, but needs a request for each other file, and allows only 80 of those a minute.
 */
async function uploadTree(
  remote: Remote,
  repository: Repository,
  { tree }: PlannedCommit,
  { id, baseTree }: LocalCommit,
  stagingRef: string,
): Promise<boolean> {
  if (tree.id === baseTree) return false;
  const { changes } = tree;
  if (!changes || !fitsInOneRequest(changes)) {
    try {
      await forcePush(remote, repository, stagingRef, id);
      return true;
    } catch (error) {
      // A server may refuse refs that are neither branches nor tags.
      if (!changes || !(error instanceof GalleyError) || retryOf(error)) throw error;
      remote.warn?.(`Galley uploads the files of this commit one by one. ${explainFailure(error)}`);
    }
  }
  await createTree(remote, tree.id, changes, baseTree);
  return false;
}

function isPlainText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}

function fitsInOneRequest({ blobs, removals }: TreeChanges): boolean {
  const paths = [...blobs.map(({ path }) => path), ...removals];
  return (
    paths.length <= GITHUB.inlineFiles &&
    paths.every((path) => isUtf8(pathBytes(path))) &&
    blobs.every(({ bytes }) => isPlainText(bytes)) &&
    blobs.reduce((sum, { bytes }) => sum + bytes.length, 0) <= GITHUB.inlineBytes
  );
}

async function createTree(
  { api, at }: Remote,
  id: string,
  { blobs, removals }: TreeChanges,
  baseTree: string | undefined,
): Promise<void> {
  const inline = new Set<string>();
  let room = GITHUB.inlineBytes;
  for (const { path, id: sha, bytes } of blobs) {
    if (bytes.length <= room && isPlainText(bytes)) {
      inline.add(path);
      room -= bytes.length;
      continue;
    }
    // An attempt that met the rate limit has left its blobs there, so the next attempt goes on from that point.
    if (await unlessRefused(api.rest.git.getBlob({ ...at, file_sha: sha }))) continue;
    await api.rest.git.createBlob({ ...at, content: bytes.toString('base64'), encoding: 'base64' });
  }
  const entries = [
    ...removals.map((path) => ({ path, mode: MODES.file, sha: null })),
    ...blobs.map(({ path, mode, id: sha, bytes }) =>
      inline.has(path) ? { path, mode, content: bytes.toString() } : { path, mode, sha },
    ),
  ];
  const tree = entries.map((entry) => ({ ...entry, type: 'blob' as const }));
  const { data } = await api.rest.git.createTree({ ...at, base_tree: baseTree, tree });
  if (data.sha === id) return;
  throw new GalleyError(
    'GitHub did not store the files exactly, so nothing was committed. Its API for signed commits takes only file names that are UTF-8.',
  );
}

async function moveBranch(
  remote: Remote,
  repository: Repository,
  { branch, from, parent }: PlannedCommit,
  sha: string,
): Promise<'committed' | 'moved'> {
  const { api, at } = remote;
  const replacesCommits = from !== undefined && from !== parent.commit;
  if (replacesCommits) {
    // Only git can replace commits on the condition that nobody has added one in the meantime.
    const pushed = await fetchCommit(remote, repository, sha).then(
      () => pushRef(remote, repository, { ref: `refs/heads/${branch}`, from, to: sha }),
      // A server may refuse to send a commit that no ref points to.
      () => undefined,
    );
    if (pushed === 'done') return 'committed';
    if (pushed === 'moved') return 'moved';
  }
  // The API cannot be told where the branch must be. It refuses a branch that has gained commits, but not
  // one that was wound back, so Galley looks for that just before.
  const hasMoved = async (): Promise<boolean> =>
    (await readRemoteRef(remote, repository, `refs/heads/${branch}`)) !== from;
  if (await hasMoved()) return 'moved';
  try {
    if (from === undefined) await api.rest.git.createRef({ ...at, ref: `refs/heads/${branch}`, sha });
    else await api.rest.git.updateRef({ ...at, ref: `heads/${branch}`, sha, force: replacesCommits });
    return 'committed';
  } catch (error) {
    if (!hasStatus(error, 409, 422)) throw error;
    if (await hasMoved()) return 'moved';
    throw /rule violations|protected/i.test(error.message)
      ? new ProtectedError(`refs/heads/${branch}`, error.message)
      : error;
  }
}
