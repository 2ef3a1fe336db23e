import { GalleyError } from '../core/errors.js';
import { count, listOf } from '../core/words.js';
import type { Release } from '../release/plan.js';
import { GITHUB } from './limits.js';

// Why a release cannot be made as planned, and what to do about it.

export const OTHER_BUILD =
  'The release is whole, so Galley left it, but this build has other bytes. To replace the assets, delete SHA256SUMS from the release and run this again.';

export function keptWarning(names: readonly string[]): string {
  const them = names.length === 1 ? 'it' : 'them';
  return `Galley kept ${count(names.length, 'asset')} that someone else uploaded, in place of its own: ${listOf(names)}. To get Galley's, delete ${them} and run this again.`;
}

export function immutableError(tag: string, names: readonly string[]): GalleyError {
  return new GalleyError(
    `The release "${tag}" is immutable, so Galley cannot add or replace ${listOf(names) || 'anything'}. GitHub locked it when it was published, and its tag cannot be used again. Push a new tag and leave the publishing to Galley. To write the notes yourself, save them as a draft before you push.`,
  );
}

export function workflowsError(tag: string, target: string, defaultBranch: string): GalleyError {
  return new GalleyError(
    `GitHub does not let Galley publish the release "${tag}". Its target, ${target}, probably has other files in .github/workflows than ${defaultBranch}, and then publishing needs the permission "workflows: write". The assets are uploaded: publish the draft yourself, or delete it and run this again.`,
  );
}

export function assertPublishable({ tag, refused, assets }: Release): void {
  if (refused) throw new GalleyError(`The release of "${tag}" has errors, so it is not published.`);
  if (assets.length > GITHUB.assetsPerRelease) {
    throw new GalleyError(
      `The release has ${assets.length} assets, and GitHub takes ${GITHUB.assetsPerRelease}. Build fewer manuals or formats.`,
    );
  }
  for (const { name, bytes } of assets) {
    if (bytes.length === 0)
      throw new GalleyError(
        `${name} is empty, and GitHub takes no empty asset. Leave out that manual or format.`,
      );
    if (bytes.length > GITHUB.assetBytes)
      throw new GalleyError(
        `${name} is too large: GitHub takes assets under 2 GiB. Narrow "release.contents".`,
      );
  }
}
