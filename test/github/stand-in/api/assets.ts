import { createHash } from 'node:crypto';
import { userOf } from '../auth.js';
import { found, invalid, page, Refusal, Violation } from '../http.js';
import type { Repository } from '../repository.js';
import { type Call, created, type Operations, ok, remove } from './operation.js';
import type { Release } from './releases.js';

export interface Asset {
  id: number;
  name: string;
  label: string | null;
  state: 'uploaded' | 'starter';
  bytes: Buffer;
  content_type: string;
  uploader: ReturnType<typeof userOf>;
}

export function assetView(repo: Repository, release: Release, { bytes, ...asset }: Asset) {
  const hasDigest = asset.state === 'uploaded' && repo.github.assetDigests;
  return {
    ...asset,
    size: bytes.length,
    digest: hasDigest ? `sha256:${createHash('sha256').update(bytes).digest('hex')}` : null,
    browser_download_url: `${repo.url}/releases/download/${release.tag_name}/${asset.name}`,
  };
}

export function addAsset(repo: Repository, release: Release, fields: Partial<Asset>) {
  const blank = { label: null, state: 'uploaded', content_type: 'application/octet-stream' };
  const asset = { id: repo.github.nextId(), ...blank, ...fields } as Asset;
  release.assets.push(asset);
  return asset;
}

/** GitHub's renaming: special characters become dots, and none stays at either end. */
const safeName = (name: string) => name.replace(/[^\w@+-]+/g, '.').replace(/^\.|\.$/g, '');

const releaseOf = ({ repo, params }: Call) => found(repo.releases.find(({ id }) => id === params.release_id));

function assetOf({ repo, params }: Call) {
  const isIt = ({ id }: Asset) => id === params.asset_id;
  const release = found(repo.releases.find(({ assets }) => assets.some(isIt)));
  return { release, asset: release.assets.find(isIt)! };
}

export const assets: Operations = {
  'repos/list-release-assets': [
    'contents:read',
    (call) => {
      const release = releaseOf(call);
      return page(
        call.url,
        release.assets.map((asset) => assetView(call.repo, release, asset)),
      );
    },
  ],

  'repos/get-release-asset': [
    'contents:read',
    (call) => {
      const { release, asset } = assetOf(call);
      if (call.headers.accept !== 'application/octet-stream') return ok(assetView(call.repo, release, asset));
      return { status: 200, body: asset.bytes, headers: { 'content-type': asset.content_type } };
    },
  ],

  'repos/upload-release-asset': [
    'contents:write',
    (call) => {
      const { repo, params, bytes, headers } = call;
      const release = releaseOf(call);
      const name = safeName(params.name);
      if (!headers['content-type'] || !Number(headers['content-length']))
        throw new Violation(400, 'An upload needs a Content-Type, and a Content-Length above zero');
      if (bytes.length >= 2 ** 31 || release.assets.length >= 1000)
        throw new Violation(422, 'A release takes 1000 assets, each under 2 GiB');
      if (release.immutable) throw new Refusal(422, 'Cannot upload assets to an immutable release.');
      if (release.assets.some((asset) => asset.name.toLowerCase() === name.toLowerCase()))
        throw invalid('ReleaseAsset', 'name', 'already_exists');
      const asset = addAsset(repo, release, {
        name,
        bytes,
        label: params.label ?? '',
        content_type: String(headers['content-type']),
        uploader: userOf(call.actor.login),
      });
      if (!call.breaksOff) return created(assetView(repo, release, asset));
      Object.assign(asset, { state: 'starter', bytes: Buffer.alloc(0) });
      throw new Refusal(502, 'Bad Gateway');
    },
  ],

  'repos/delete-release-asset': [
    'contents:write',
    (call) => {
      const { release, asset } = assetOf(call);
      if (release.immutable) throw new Refusal(422, 'Cannot delete asset from an immutable release');
      return remove(release.assets, asset);
    },
  ],
};
