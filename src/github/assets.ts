import { createHash } from 'node:crypto';
import { type Asset, withChecksums } from '../release/assets.js';
import { TransientError } from './failure.js';
import { GITHUB } from './limits.js';
import { type Remote, unlessMissing } from './remote.js';

/** The release that assets go to. */
interface Holder {
  readonly id: number;
  readonly uploadUrl: string;
  /** Who made it, where that was Galley. */
  readonly ownAuthor?: string;
}

interface Stored {
  readonly id: number;
  readonly name: string;
  readonly label: string | null;
  /** `uploaded`, or `starter` for what a failed upload leaves. */
  readonly state: string;
  readonly size: number;
  readonly digest?: string | null;
  readonly uploader: { readonly login: string } | null;
}

/** How a release's assets differ from what they should be. */
interface AssetPlan {
  readonly uploads: readonly { readonly asset: Asset; readonly replaces?: Stored }[];
  /** Galley's own, from a build that had other names. */
  readonly obsolete: readonly Stored[];
  /** Names under which someone else has uploaded other content. */
  readonly kept: readonly string[];
  /** Whether the assets that are there agree with the SHA256SUMS that is there, whichever build made them. */
  readonly isConsistent: boolean;
}

export async function planAssets(
  remote: Remote,
  holder: Holder,
  assets: readonly Asset[],
): Promise<AssetPlan> {
  const stored = await storedIn(remote, holder);
  const isConsistent = agreeWithChecksums(stored, assets);
  const uploads: { asset: Asset; replaces?: Stored }[] = [];
  const kept: string[] = [];
  for (const asset of assets) {
    const old = stored.get(asset.name.toLowerCase());
    stored.delete(asset.name.toLowerCase());
    if (old && looksWhole(old, asset) && (old.digest || (await hasContent(remote, old, asset)))) continue;
    const isOwn = old?.label === old?.name || (holder.ownAuthor && old?.uploader?.login === holder.ownAuthor);
    if (old?.state === 'uploaded' && !isOwn) kept.push(asset.name);
    else uploads.push({ asset, replaces: old });
  }
  const obsolete = [...stored.values()].filter(({ name, label }) => label === name);
  return { uploads, obsolete, kept, isConsistent };
}

function agreeWithChecksums(stored: ReadonlyMap<string, Stored>, assets: readonly Asset[]): boolean {
  const asStored = assets.map((asset) => ({
    ...asset,
    sha256: stored.get(asset.name.toLowerCase())?.digest?.replace('sha256:', '') ?? '',
  }));
  return withChecksums(asStored.slice(0, -1)).at(-1)?.sha256 === asStored.at(-1)?.sha256;
}

/** Uploads what is missing or wrong, then reads the list again to see that GitHub holds it all. */
export async function applyAssets(
  remote: Remote,
  holder: Holder,
  assets: readonly Asset[],
  { uploads, obsolete, kept }: AssetPlan,
): Promise<void> {
  const { api, at } = remote;
  const remove = ({ id }: Stored): Promise<unknown> =>
    unlessMissing(api.rest.repos.deleteReleaseAsset({ ...at, asset_id: id }));

  for (const { asset, replaces } of uploads) {
    if (replaces?.state === 'starter') await assertAbandoned(remote, replaces);
    if (replaces) await remove(replaces);
    const { name, bytes, contentType } = asset;
    // A label that repeats the name shows as nothing, and marks the asset as Galley's whoever's token sent it.
    await api.request(`POST ${holder.uploadUrl}`, {
      name,
      label: name,
      data: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
      headers: { 'content-type': contentType },
    });
  }
  for (const old of obsolete) await remove(old);

  const stored = await storedIn(remote, holder);
  const bad = assets.find(
    (asset) => !kept.includes(asset.name) && !looksWhole(stored.get(asset.name.toLowerCase()), asset),
  );
  if (bad) throw new TransientError(`The asset ${bad.name} did not reach GitHub whole.`);
}

/** An upload that another run has under way looks like a failed one, and may have ended since the list was read. */
async function assertAbandoned({ api, at }: Remote, { id, name }: Stored): Promise<void> {
  const now = await unlessMissing(api.rest.repos.getReleaseAsset({ ...at, asset_id: id }));
  if (now?.data.state === 'uploaded') throw new TransientError(`Another run has just uploaded ${name}.`);
}

/** By name in lower case, since GitHub takes two names that differ only in case for one. */
async function storedIn({ api, at }: Remote, { id }: Holder): Promise<Map<string, Stored>> {
  const query = { ...at, release_id: id, per_page: GITHUB.pageSize };
  const stored = await api.paginate(api.rest.repos.listReleaseAssets, query);
  return new Map(stored.map((one) => [one.name.toLowerCase(), one]));
}

/** All that the listing can tell. Older assets and servers have no digest. */
function looksWhole(stored: Stored | undefined, { bytes, sha256 }: Asset): boolean {
  const digest = `sha256:${sha256}`;
  return stored?.state === 'uploaded' && stored.size === bytes.length && (stored.digest ?? digest) === digest;
}

async function hasContent({ api, at }: Remote, { id }: Stored, { sha256 }: Asset): Promise<boolean> {
  const { data } = await api.rest.repos.getReleaseAsset({
    ...at,
    asset_id: id,
    headers: { accept: 'application/octet-stream' },
    // Octokit would decode an asset whose type is text.
    request: { parseSuccessResponseBody: false },
  });
  const hash = createHash('sha256');
  for await (const chunk of data as unknown as AsyncIterable<Uint8Array>) hash.update(chunk);
  return hash.digest('hex') === sha256;
}
