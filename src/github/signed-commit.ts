import { isUtf8 } from 'node:buffer';
import { GalleyError } from '../core/errors.js';
import type { Repository } from '../git/repository.js';
import { MODES } from '../git/snapshot.js';
import { hasStatus, ProtectedError } from './failure.js';
import { GITHUB } from './limits.js';
import type { Remote } from './remote.js';
import { readRemoteRef } from './transport.js';
import type { NewTree, PlannedCommit } from './tree.js';

/** Makes the commit through the Git data API. GitHub signs it for a bot, as long as no author is named. */
export async function commitSigned(
  remote: Remote,
  repository: Repository,
  { branch, from, parent, tree, message }: PlannedCommit,
  baseTree: string | undefined,
): Promise<'committed' | 'moved'> {
  const { api, at } = remote;
  await sendTree(remote, tree, baseTree);
  const parents = parent.commit ? [parent.commit] : [];
  const { sha } = (await api.rest.git.createCommit({ ...at, tree: tree.id, parents, message })).data;

  // The API cannot be told where the branch must be. It refuses a branch that has gained commits, but not
  // one that was wound back, so that is looked for just before.
  const hasMoved = async (): Promise<boolean> =>
    (await readRemoteRef(remote, repository, `refs/heads/${branch}`)) !== from;
  if (await hasMoved()) return 'moved';
  try {
    if (from === undefined) await api.rest.git.createRef({ ...at, ref: `refs/heads/${branch}`, sha });
    else await api.rest.git.updateRef({ ...at, ref: `heads/${branch}`, sha, force: from !== parent.commit });
    return 'committed';
  } catch (error) {
    if (!hasStatus(error, 409, 422)) throw error;
    if (await hasMoved()) return 'moved';
    throw /rule violations|protected/i.test(error.message)
      ? new ProtectedError(branch, error.message)
      : error;
  }
}

async function sendTree(
  { api, at }: Remote,
  { id, blobs, removals }: NewTree,
  baseTree?: string,
): Promise<void> {
  const inline = new Set<string>();
  let room = GITHUB.inlineBytes;
  for (const { path, bytes } of blobs) {
    if (bytes.length <= room && isUtf8(bytes) && !bytes.includes(0)) {
      inline.add(path);
      room -= bytes.length;
    } else {
      await api.rest.git.createBlob({ ...at, content: bytes.toString('base64'), encoding: 'base64' });
    }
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
