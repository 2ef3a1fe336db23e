import { gitValue } from '../../git/repository.js';
import { type BumpResult, findPendingTag, planBump } from '../../release/bump.js';
import { listTags, releasesTag, tagNames } from '../../release/tags.js';
import { type AtCommit, withProject } from '../open-project.js';

// What the release pull request needs to know of a repository's files. The App runs these in a worker.

export type PlannedBump = Extract<BumpResult, { kind: 'planned' }>;

export interface ReleasePullSettings {
  readonly changelog: string | undefined;
}

/** Undefined if the configuration asks for no release pull request. */
export function readReleasePullSettings(input: AtCommit): Promise<ReleasePullSettings | undefined> {
  return withProject(input, async ({ config: { release } }) =>
    release?.pullRequest ? { changelog: release.changelog } : undefined,
  );
}

/** The release is dated by the commit and not by the clock, so that a repeated job makes the same files. */
export function planBumpAtCommit(input: AtCommit): Promise<BumpResult> {
  return withProject(input, async (project, repository) => {
    const date = await gitValue(repository, [
      'log',
      '-1',
      '--no-show-signature',
      '--format=%cs',
      input.commit,
      '--',
    ]);
    return planBump(project, { date });
  });
}

/**
 * The tag for the commit that merging a release pull request made. The files decide, because a person may have
 * changed the version on the branch. `recorded` is the tag that Galley's commit named.
 */
export function chooseReleaseTag(
  input: AtCommit & { readonly recorded?: string },
): Promise<string | undefined> {
  const { commit, recorded } = input;
  return withProject(input, async (project, repository) => {
    const isReleased = (name: string): boolean => releasesTag(project.config, name);
    const tags = (await listTags(repository)).filter(({ name }) => isReleased(name));
    // An earlier attempt may have pushed the tag.
    const here = tags.filter((tag) => tag.commit === commit).map(({ name }) => name);
    const pushed = here.find((name) => name === recorded) ?? here.at(-1);
    const containing = (await tagNames(repository, commit)).filter(isReleased);
    // A later commit has been released since, so it is too late for a new tag here.
    if (containing.length > here.length) return pushed;
    const isFree = recorded && isReleased(recorded) && !tags.some(({ name }) => name === recorded);
    return (await findPendingTag(project)) ?? pushed ?? (isFree ? recorded : undefined);
  });
}
