import { GalleyError } from '../core/errors.js';
import type { Repository } from '../git/repository.js';
import type { Release } from '../release/plan.js';
import { compareVersions, readVersion } from '../release/version.js';
import { applyAssets, planAssets } from './assets.js';
import { bodyOf, builtFrom, findOrCreateDraft, type StoredRelease } from './drafts.js';
import { explainFailure, hasStatus, retryOf, TransientError } from './failure.js';
import {
  assertPublishable,
  immutableError,
  keptWarning,
  OTHER_BUILD,
  workflowsError,
} from './release-advice.js';
import { type Remote, unlessMissing, unlessRefused } from './remote.js';
import { readRemoteRef } from './transport.js';

export interface Published {
  readonly url: string;
  /** False where the release was whole already. */
  readonly changed: boolean;
  /** Plain text. */
  readonly warnings: readonly string[];
}

/** Drafts, uploads, verifies and publishes. It finishes or repairs what it finds, and leaves a whole release alone. */
export async function publishRelease(
  remote: Remote,
  repository: Repository,
  release: Release,
): Promise<Published> {
  assertPublishable(release);
  await assertTagged(remote, repository, release);
  const stored = await findOrCreateDraft(remote, release);
  try {
    return await completeRelease(remote, repository, release, stored);
  } catch (error) {
    // Another run has deleted this draft as a double, uploaded the same asset, or published first.
    if (
      hasStatus(error, 404) ||
      (hasStatus(error, 422) && /already_exists|(?:to|from) an immutable/.test(error.message))
    )
      throw new TransientError(
        `The release changed while Galley was at work on it. ${explainFailure(error)}`,
      );
    throw error;
  }
}

async function completeRelease(
  remote: Remote,
  repository: Repository,
  release: Release,
  stored: StoredRelease,
): Promise<Published> {
  const { tag, commit, assets } = release;
  const built = builtFrom(stored);
  // Notes are written again only for a tag that has moved, because people edit them afterwards.
  const hasMoved = built !== undefined && built !== commit;
  const plan = await planAssets(remote, stored, assets, { hasMoved });
  const uploads = plan.uploads.map(({ asset }) => asset.name);
  const warnings = plan.kept.length > 0 ? [keptWarning(plan.kept)] : [];
  const needsUpdate = stored.draft || hasMoved;
  const url = stored.html_url ?? `${remote.htmlUrl}/releases/tag/${encodeURIComponent(tag)}`;

  if (!needsUpdate && uploads.length === 0) return { url, changed: false, warnings };
  // People pin published checksums, so a newer Galley does not rebuild an old release unasked.
  if (!needsUpdate && built && plan.isConsistent) return { url, changed: false, warnings: [OTHER_BUILD] };
  if (stored.immutable) throw immutableError(tag, uploads);
  await applyAssets(remote, stored, assets, plan);
  if (!needsUpdate) return { url, changed: true, warnings };

  await assertTagged(remote, repository, release);
  const isLatest = !stored.prerelease && (await staysLatest(remote, release));
  const publishedUrl = await updateRelease(remote, stored, {
    // A draft loses its tag in any update that does not name it.
    tag_name: tag,
    body: hasMoved ? bodyOf(release) : undefined,
    draft: false,
    make_latest: isLatest ? 'true' : 'false',
  });
  return { url: publishedUrl ?? url, changed: true, warnings };
}

/**
 * GitHub answers 404 or 403 to an update of a release whose target has other workflow files than the default
 * branch, unless the token may write workflows. The target is unused once the tag exists, so Galley resets it.
 */
async function updateRelease(
  { api, at, defaultBranch }: Remote,
  { id, target_commitish: target = defaultBranch }: StoredRelease,
  fields: { tag_name: string; body: string | undefined; draft: boolean; make_latest: 'true' | 'false' },
): Promise<string | undefined> {
  const update = async (extra: { target_commitish?: string }): Promise<string | undefined> =>
    (await api.rest.repos.updateRelease({ ...at, release_id: id, ...fields, ...extra })).data.html_url;
  const mayBeWorkflows = (error: unknown): boolean =>
    target !== defaultBranch && hasStatus(error, 403, 404) && !retryOf(error);
  try {
    return await update({}).catch((error: unknown) => {
      if (!mayBeWorkflows(error)) throw error;
      return update({ target_commitish: defaultBranch });
    });
  } catch (error) {
    const isStillThere =
      mayBeWorkflows(error) && (await unlessMissing(api.rest.repos.getRelease({ ...at, release_id: id })));
    throw isStillThere ? workflowsError(fields.tag_name, target, defaultBranch) : error;
  }
}

/** A newer version may have come out since this one was planned. */
async function staysLatest({ api, at }: Remote, { tag, latest }: Release): Promise<boolean> {
  const current = latest ? await unlessRefused(api.rest.repos.getLatestRelease(at)) : undefined;
  if (!current) return latest;
  return (compareVersions(readVersion(current.data.tag_name), readVersion(tag)) ?? 0) <= 0;
}

/** Publishing makes a tag that is missing, at whatever the default branch holds. */
async function assertTagged(remote: Remote, repository: Repository, { tag, commit }: Release): Promise<void> {
  const tagged = await readRemoteRef(remote, repository, `refs/tags/${tag}`);
  if (tagged === commit) return;
  throw new GalleyError(
    tagged
      ? `On GitHub the tag "${tag}" is at ${tagged.slice(0, 7)}, but this release was built from ${commit.slice(0, 7)}. Fetch or push the tag, and run this again.`
      : `GitHub has no tag "${tag}". Push it, and run this again.`,
  );
}
