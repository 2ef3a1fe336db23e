import { type Asset, withChecksums } from '../release/assets.js';
import { builtFrom, type StoredRelease } from './drafts.js';
import { TransientError } from './failure.js';
import { type Remote, unlessMissing, unlessRefused } from './remote.js';
import { hashDownload, listAssets, type StoredAsset } from './stored-assets.js';

/** How a release's assets differ from what they should be. */
interface AssetPlan {
  readonly uploads: readonly { readonly asset: Asset; readonly replaces?: StoredAsset }[];
  /** Galley's own, from a build that had other names. */
  readonly obsolete: readonly StoredAsset[];
  /** Names under which someone else has uploaded other content. */
  readonly kept: readonly string[];
  /** Whether the assets that are there agree with the SHA256SUMS that is there, whichever build made them. */
  readonly isConsistent: boolean;
}

export async function planAssets(
  remote: Remote,
  release: StoredRelease,
  assets: readonly Asset[],
  { hasMoved }: { readonly hasMoved: boolean },
): Promise<AssetPlan> {
  const stored = await listAssets(remote, release.id);
  const uploads: { asset: Asset; replaces?: StoredAsset }[] = [];
  const kept: string[] = [];
  const asStored: Asset[] = [];
  for (const asset of assets) {
    const old = stored.get(asset.name.toLowerCase());
    stored.delete(asset.name.toLowerCase());
    const sha256 = old?.isUploaded ? (old.sha256 ?? (await hashDownload(remote, old))) : undefined;
    asStored.push({ ...asset, sha256: sha256 ?? '' });
    // With no hash to be had, the size must do, but not for what was built from another commit.
    if (old && matchesAsset({ ...old, sha256 }, asset) && (sha256 || !hasMoved)) continue;
    if (old?.isUploaded && !isOwn(old, release)) kept.push(asset.name);
    else uploads.push({ asset, replaces: old });
  }
  const obsolete = [...stored.values()].filter(({ name, label }) => label === name && builtFrom(release));
  const isConsistent = withChecksums(asStored.slice(0, -1)).at(-1)?.sha256 === asStored.at(-1)?.sha256;
  return { uploads, obsolete, kept, isConsistent };
}

/** Uploads what is missing or wrong, then reads the list again to see that GitHub holds it all. */
export async function applyAssets(
  remote: Remote,
  release: StoredRelease,
  assets: readonly Asset[],
  { uploads, obsolete, kept }: AssetPlan,
): Promise<void> {
  const { api, at } = remote;
  const remove = ({ id }: StoredAsset): Promise<unknown> =>
    api.rest.repos.deleteReleaseAsset({ ...at, asset_id: id });

  for (const { asset, replaces } of uploads) {
    if (replaces && !replaces.isUploaded) await assertAbandoned(remote, replaces);
    if (replaces) await unlessMissing(remove(replaces));
    const { name, bytes, contentType } = asset;
    // A label that repeats the name shows as nothing, and marks the asset as Galley's whoever's token sent it.
    await api.request(`POST ${release.upload_url.replace(/\{.*/, '')}{?name,label}`, {
      name,
      label: name,
      data: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
      headers: { 'content-type': contentType },
    });
  }
  for (const old of obsolete) await unlessRefused(remove(old));

  const stored = await listAssets(remote, release.id);
  const bad = assets.find(
    (asset) => !kept.includes(asset.name) && !matchesAsset(stored.get(asset.name.toLowerCase()), asset),
  );
  if (bad) throw new TransientError(`The asset ${bad.name} did not reach GitHub whole.`);
}

/** In a release that Galley made, an asset is someone else's only where GitHub says so. */
function isOwn({ name, label, uploader }: StoredAsset, release: StoredRelease): boolean {
  if (label === name) return true;
  const author = release.author?.login;
  if (builtFrom(release) === undefined) return false;
  return uploader === undefined || (author ? uploader === author : uploader.endsWith('[bot]'));
}

/** An upload that another run has under way looks like a failed one, and may have ended since the list was read. */
async function assertAbandoned({ api, at }: Remote, { id, name }: StoredAsset): Promise<void> {
  const now = await unlessRefused(api.rest.repos.getReleaseAsset({ ...at, asset_id: id }));
  if (now?.data.state === 'uploaded') throw new TransientError(`Another run has just uploaded ${name}.`);
}

/** Whether nothing that is known of a stored asset speaks against it. */
function matchesAsset(stored: StoredAsset | undefined, { bytes, sha256 }: Asset): boolean {
  if (!stored?.isUploaded) return false;
  return (stored.size ?? bytes.length) === bytes.length && (stored.sha256 ?? sha256) === sha256;
}
