import type { Release } from '../release/plan.js';
import { GITHUB } from './limits.js';
import { type Remote, unlessRefused } from './remote.js';

/** A release as GitHub has it. */
export interface StoredRelease {
  readonly id: number;
  readonly tag_name: string;
  readonly target_commitish?: string;
  readonly body?: string | null;
  readonly draft: boolean;
  readonly prerelease: boolean;
  readonly immutable?: boolean;
  readonly html_url?: string;
  readonly upload_url: string;
  readonly author?: { readonly login: string } | null;
}

/** The notes, with a hidden line that marks the release as Galley's and names the commit that it was built from. */
export function bodyOf({ notes, commit }: Release): string {
  return `${notes.trimEnd()}\n\n<!-- galley:release:1 ${commit} -->`;
}

/** The commit that Galley built a release from. Undefined for a release that someone else made. */
export function builtFrom({ body }: StoredRelease): string | undefined {
  return /^<!-- galley:release:1 (\w+) -->/m.exec(body ?? '')?.[1];
}

/**
 * The one release of a tag, as a new draft where there was none. Drafts can share a tag, so runs that start
 * together may each make one. All then choose the same, and the rest of Galley's drafts are deleted.
 */
export async function findOrCreateDraft(remote: Remote, release: Release): Promise<StoredRelease> {
  const { api, at } = remote;
  const { tag, title, prerelease } = release;
  const [found, ...others] = await listReleasesOfTag(remote, tag);
  if (found) return deleteDuplicateDrafts(remote, found, others);

  // No `target_commitish`: the tag exists, and naming a commit can need the permission for workflows.
  const fields = { tag_name: tag, name: title, body: bodyOf(release), prerelease, draft: true };
  const { data: created } = await api.rest.repos.createRelease({ ...at, ...fields });
  // The list can lag behind, and lack even our own draft.
  const [first = created, ...rest] = await listReleasesOfTag(remote, tag);
  return deleteDuplicateDrafts(remote, first, rest);
}

/** The best first: a published release, then someone else's draft, then the oldest. */
async function listReleasesOfTag({ api, at }: Remote, tag: string): Promise<StoredRelease[]> {
  // Only the list shows drafts.
  const all = await api.paginate(api.rest.repos.listReleases, { ...at, per_page: GITHUB.pageSize });
  const rank = (release: StoredRelease): number =>
    release.draft ? 1 + Number(builtFrom(release) !== undefined) : 0;
  // A release that is made between two pages puts one on both.
  const unique = new Map(
    all.filter(({ tag_name }) => tag_name === tag).map((release) => [release.id, release]),
  );
  return [...unique.values()].sort((a, b) => rank(a) - rank(b) || a.id - b.id);
}

async function deleteDuplicateDrafts(
  { api, at }: Remote,
  chosen: StoredRelease,
  others: readonly StoredRelease[],
): Promise<StoredRelease> {
  for (const { id } of others.filter((other) => other.draft && builtFrom(other)))
    await unlessRefused(api.rest.repos.deleteRelease({ ...at, release_id: id }));
  return chosen;
}
