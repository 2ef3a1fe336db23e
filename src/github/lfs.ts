import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { GalleyError, messageOf } from '../core/errors.js';
import type { LfsPointer } from '../git/lfs.js';
import type { Repository } from '../git/repository.js';
import type { Unavailable } from '../git/submodule-source.js';
import { withToken } from './credential.js';
import { hasStatus, TransientError } from './failure.js';
import { sendRequest } from './fetch.js';
import { GITHUB } from './limits.js';
import { basicAuthorization, type GitAccess } from './transport.js';

// Downloads through the batch API of Git LFS, so that git-lfs need not be installed. Only the repository's own
// server is asked, whatever a `.lfsconfig` says.

const MEDIA_TYPE = 'application/vnd.git-lfs+json';

interface Download {
  readonly href: string;
  readonly header?: Readonly<Record<string, string>>;
}

interface BatchReply {
  readonly message?: string;
  readonly objects?: readonly {
    readonly actions?: { readonly download?: Download };
    readonly error?: { readonly code?: number; readonly message?: string };
  }[];
}

/** Puts an object among the clone's LFS objects, after checking its hash. A failure that may pass is thrown. */
export async function fetchLfsObject(
  access: GitAccess,
  { commonDir }: Repository,
  pointer: LfsPointer,
): Promise<{ readonly file: string } | Unavailable> {
  const { oid, size } = pointer;
  if (!/^[0-9a-f]{64}$/.test(oid)) throw new GalleyError('The id of an LFS object must be a SHA-256.');
  const file = join(commonDir, 'lfs', 'objects', oid.slice(0, 2), oid.slice(2, 4), oid);
  if (existsSync(file)) return { file };
  if (size > GITHUB.assetBytes) return { reason: 'It has 2 GiB or more, which Galley does not download.' };
  try {
    const download = await withToken(
      access.token,
      (token) => requestDownload(access, token, pointer),
      (error) => hasStatus(error, 401),
      access.signal,
    );
    if ('reason' in download) return download;
    return (await saveDownload(access, download, pointer, file))
      ? { file }
      : {
          reason:
            'What GitHub sent for it does not match its pointer. Push the file again with "git lfs push --all origin".',
        };
  } catch (error) {
    access.signal?.throwIfAborted();
    throw error instanceof GalleyError
      ? error
      : new TransientError(`A download from Git LFS failed: ${messageOf(error)}`);
  }
}

function requestDownload(
  { cloneUrl, signal }: GitAccess,
  token: string,
  { oid, size }: LfsPointer,
): Promise<Download | Unavailable> {
  const request = {
    method: 'POST',
    headers: {
      accept: MEDIA_TYPE,
      'content-type': MEDIA_TYPE,
      authorization: basicAuthorization(token),
      'user-agent': 'galley',
    },
    body: JSON.stringify({ operation: 'download', transfers: ['basic'], objects: [{ oid, size }] }),
  };
  const url = `${cloneUrl.replace(/(?:\.git)?$/, '.git')}/info/lfs/objects/batch`;
  return sendRequest(url, request, { timeoutMs: GITHUB.requestTimeoutMs, signal }, async (response) => {
    const text = await response.text();
    const { status } = response;
    // 501 is a server without Git LFS, and 509 a used-up quota.
    if (status === 401 || status === 429 || (status >= 500 && status !== 501 && status !== 509))
      throw new TransientError(`The Git LFS server answered with ${status}.`, status);
    const reply: BatchReply = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : {};
    const [object] = reply.objects ?? [];
    if (object?.actions?.download) return object.actions.download;
    if (object?.error?.code === 404)
      return { reason: 'GitHub does not have its content. Upload it with "git lfs push --all origin".' };
    const message = object?.error?.message ?? reply.message ?? `status ${status}`;
    return {
      reason: `GitHub's LFS server does not give its content: ${message.slice(0, 300).replace(/\.$/, '')}.`,
    };
  });
}

/** Returns whether the content matched the pointer. Otherwise nothing is kept. */
async function saveDownload(
  { signal }: GitAccess,
  { href, header }: Download,
  { oid, size }: LfsPointer,
  file: string,
): Promise<boolean> {
  const draft = `${file}.${randomUUID()}`;
  const hash = createHash('sha256');
  let received = 0;
  async function* measure(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      received += chunk.length;
      if (received > size) return;
      hash.update(chunk);
      yield chunk;
    }
  }
  await mkdir(dirname(file), { recursive: true });
  try {
    // The storage host gets the headers that the server named for it, and never Galley's token.
    await sendRequest(
      href,
      { headers: header },
      { timeoutMs: GITHUB.transferTimeoutMs, signal },
      async ({ ok, status, body }) => {
        if (!ok || !body) throw new TransientError(`The storage of Git LFS answered with ${status}.`);
        await pipeline(measure(body), createWriteStream(draft));
      },
    );
    if (received !== size || hash.digest('hex') !== oid) return false;
    await rename(draft, file);
    return true;
  } finally {
    await rm(draft, { force: true });
  }
}
