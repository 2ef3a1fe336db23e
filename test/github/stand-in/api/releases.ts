import { type Actor, allows, userOf } from '../auth.js';
import { found, invalid, page, Refusal, Violation } from '../http.js';
import type { Repository } from '../repository.js';
import { type Asset, addAsset, assetView } from './assets.js';
import { type Call, created, type Operations, ok, remove } from './operation.js';

export interface Release {
  id: number;
  tag_name: string;
  name: string;
  body: string;
  target_commitish: string;
  draft: boolean;
  prerelease: boolean;
  immutable: boolean;
  author: ReturnType<typeof userOf>;
  assets: Asset[];
}

function view(repo: Repository, release: Release) {
  const tag = release.draft ? `untagged-${release.id}` : release.tag_name;
  return {
    ...release,
    html_url: `${repo.url}/releases/tag/${tag}`,
    upload_url: `${repo.github.uploadUrl}/repos/${repo.fullName}/releases/${release.id}/assets{?name,label}`,
    assets: release.assets.map((asset) => assetView(repo, release, asset)),
  };
}

function save(repo: Repository, release: Release, { make_latest, target_commitish, ...fields }: any) {
  const { tag_name, draft, prerelease, body } = { ...release, ...fields };
  if ([...body].length > 125_000) throw new Violation(422, 'body is too long (maximum is 125000 characters)');
  if (make_latest === 'true' && (draft || prerelease))
    throw new Violation(422, 'Latest release cannot be draft or prerelease.');
  if (release.immutable && (draft || tag_name !== release.tag_name))
    throw new Refusal(422, 'An immutable release keeps its tag and stays published.');
  const isPublishing = release.draft && !draft;
  if (isPublishing) {
    if (repo.releases.some((other) => !other.draft && other.tag_name === tag_name))
      throw invalid('Release', 'tag_name', 'already_exists');
    if (repo.lockedTags.has(tag_name))
      throw invalid('Release', 'tag_name', 'custom', 'tag_name was used by an immutable release');
    // GitHub makes a tag that is missing, at the tip of the default branch.
    if (!repo.head(`refs/tags/${tag_name}`)) repo.github.later(repo.tag(tag_name, { at: target_commitish }));
    if (repo.immutableReleases) repo.lockedTags.add(tag_name);
    release.immutable = repo.immutableReleases;
  }
  Object.assign(release, fields, target_commitish && { target_commitish });
  if (!draft && !prerelease && (make_latest ?? String(isPublishing)) !== 'false') repo.latest = release;
  return release;
}

export function addRelease(repo: Repository, { assets = {}, ...fields }: any): Release {
  const blank = {
    name: '',
    target_commitish: repo.defaultBranch,
    body: '',
    prerelease: false,
    immutable: false,
    author: userOf('maintainer'),
  };
  const release = { id: repo.github.nextId(), tag_name: fields.tag_name, draft: true, assets: [], ...blank };
  repo.releases.push(save(repo, release, { draft: false, ...fields }));
  for (const [name, content] of Object.entries<string | Buffer>(assets))
    addAsset(repo, release, { name, bytes: Buffer.from(content), uploader: release.author });
  return release;
}

/** Drafts are shown to those who can push. */
const visible = ({ repo, actor }: Call) =>
  repo.releases.filter(({ draft }) => !draft || allows(actor.permissions, 'contents:write'));

const releaseOf = (call: Call) => found(visible(call).find(({ id }) => id === call.params.release_id));

/** Whether the target has other workflow files than the default branch, and the token may not write those. */
const needsWorkflows = (repo: Repository, actor: Actor, target = repo.defaultBranch) =>
  target !== repo.defaultBranch &&
  !repo.ask('diff', '--quiet', repo.defaultBranch, target, '--', '.github/workflows') &&
  !allows(actor.permissions, 'workflows:write');

export const releases: Operations = {
  'repos/list-releases': [
    'contents:read',
    (call) =>
      page(
        call.url,
        visible(call)
          .map((release) => view(call.repo, release))
          .reverse(),
      ),
  ],

  'repos/get-release': ['contents:read', (call) => ok(view(call.repo, releaseOf(call)))],

  'repos/get-latest-release': ['contents:read', ({ repo }) => ok(view(repo, found(repo.latest)))],

  'repos/get-release-by-tag': [
    'contents:read',
    ({ repo, params }) =>
      ok(view(repo, found(repo.releases.find((one) => !one.draft && one.tag_name === params.tag)))),
  ],

  'repos/create-release': [
    'contents:write',
    ({ repo, actor, body }) => {
      if (needsWorkflows(repo, actor, body.target_commitish))
        throw new Violation(403, 'Resource not accessible by integration');
      return created(view(repo, addRelease(repo, { ...body, author: userOf(actor.login) })));
    },
  ],

  'repos/update-release': [
    'contents:write',
    (call) => {
      const release = releaseOf(call);
      if (needsWorkflows(call.repo, call.actor, call.body.target_commitish ?? release.target_commitish))
        throw new Refusal(404, 'Not Found');
      // A draft loses its tag in any update that does not name it again.
      const tag_name = release.draft ? `untagged-${release.id}` : release.tag_name;
      return ok(view(call.repo, save(call.repo, release, { tag_name, ...call.body })));
    },
  ],

  'repos/delete-release': [
    'contents:write',
    (call) => {
      const release = releaseOf(call);
      if (call.repo.latest === release) call.repo.latest = undefined;
      return remove(call.repo.releases, release);
    },
  ],
};
