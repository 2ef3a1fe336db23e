import { createHash } from 'node:crypto';
import { GITHUB } from './limits.js';
import { type Remote, unlessRefused } from './remote.js';

/** An asset as GitHub has it. Older assets and servers lack some fields. */
export interface StoredAsset {
  readonly id: number;
  readonly name: string;
  readonly label?: string | null;
  /** False for what a failed upload leaves. */
  readonly isUploaded: boolean;
  readonly size?: number;
  readonly sha256?: string;
  readonly uploader?: string;
}

/** By name in lower case, since GitHub takes two names that differ only in case for one. */
export async function listAssets({ api, at }: Remote, release: number): Promise<Map<string, StoredAsset>> {
  const query = { ...at, release_id: release, per_page: GITHUB.pageSize };
  const listed = await api.paginate(api.rest.repos.listReleaseAssets, query);
  return new Map(
    listed.map(({ id, name, label, state = 'uploaded', size, digest, uploader }) => [
      name.toLowerCase(),
      {
        id,
        name,
        label,
        isUploaded: state === 'uploaded',
        size,
        sha256: digest?.replace('sha256:', ''),
        uploader: uploader?.login,
      },
    ]),
  );
}

/** The SHA-256 of an asset's download, or undefined where GitHub gives none. */
export async function hashDownload({ api, at }: Remote, { id }: StoredAsset): Promise<string | undefined> {
  const reply = await unlessRefused(
    api.rest.repos.getReleaseAsset({
      ...at,
      asset_id: id,
      headers: { accept: 'application/octet-stream' },
      // Octokit would decode an asset whose type is text.
      request: { parseSuccessResponseBody: false },
    }),
  );
  // Behind a proxy that drops the header, the answer is the asset's description.
  if (!reply || reply.headers['content-type']?.startsWith('application/json')) return undefined;
  const hash = createHash('sha256');
  for await (const chunk of reply.data as unknown as AsyncIterable<Uint8Array>) hash.update(chunk);
  return hash.digest('hex');
}
