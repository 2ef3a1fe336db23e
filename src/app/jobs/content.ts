import { getOrCreate } from '../../core/collections.js';
import type { LfsPointer } from '../../git/lfs.js';
import type { Repository } from '../../git/repository.js';
import { splitRecords } from '../../git/run.js';
import { hasCommit, type Submodule, type Unavailable } from '../../git/submodule-source.js';
import { MissingObjectError } from '../../github/failure.js';
import { fetchLfsObject } from '../../github/lfs.js';
import { type Remote, unlessRefused } from '../../github/remote.js';
import { resolveSubmoduleUrl } from '../../github/submodule-url.js';
import { fetchRefs } from '../../github/transport.js';
import type { InstalledRepository } from '../job.js';
import type { Services } from '../services.js';
import type { ContentAnswer, ContentRequest } from '../tasks/content-source.js';
import { connectForScan } from './scan.js';

// Fetches the submodules and LFS files that a job's worker asks for, and decides which of them it may have.

interface Source {
  readonly remote: Remote;
  readonly clone: Repository;
}

export interface ContentFetcher {
  fetch(request: ContentRequest): Promise<ContentAnswer>;
  /** For a fork's pull request: allows only the private submodules that this commit of the base branch has. */
  restrictTo(base: string): void;
  /** Lets go of the submodules' clones. */
  close(): Promise<void>;
}

export function openContentFetcher(
  services: Services,
  repository: InstalledRepository,
  root: Source,
  signal: AbortSignal,
): ContentFetcher {
  const { access, clones } = services;
  const sources = new Map<string, Source>([[root.clone.gitDir, root]]);
  const answers = new Map<string, Promise<ContentAnswer>>();
  const borrowed: Promise<unknown>[] = [];
  let giveBack = (): void => {};
  const closed = new Promise<void>((resolve) => {
    giveBack = resolve;
  });
  let trustedCommit: string | undefined;
  // One at a time, since two fetches into one clone would collide, and GitHub limits concurrent requests.
  let last: Promise<unknown> = Promise.resolve();

  function borrowClone(id: number): Promise<Repository> {
    return new Promise((resolve, reject) => {
      const use = clones.use(id, (clone) => {
        resolve(clone);
        return closed;
      });
      borrowed.push(use.catch(reject));
    });
  }

  async function fetchSubmodule(parent: Source, { url = '', commit }: Submodule): Promise<ContentAnswer> {
    const at = resolveSubmoduleUrl(url, parent.remote.cloneUrl);
    if (!at)
      return {
        reason: `The App fetches submodules only from ${new URL(root.remote.cloneUrl).host}, and .gitmodules names no repository there.`,
      };
    const name = `${at.owner}/${at.repo}`;
    const found = await unlessRefused((await access.asApp(signal)).rest.apps.getRepoInstallation(at));
    if (found?.data.id !== repository.installation) return describeRefusal(root.remote, name);
    const described = await connectForScan(
      services,
      { installation: repository.installation, ...at },
      signal,
    );
    if (described.id === undefined || !mayShow(root.remote, described))
      return describeRefusal(root.remote, name);

    const isVouchedFor = parent !== root && parent.remote.visibility !== 'public';
    if (
      trustedCommit &&
      described.visibility !== 'public' &&
      !isVouchedFor &&
      !(await hasSubmodule(root, trustedCommit, name))
    )
      return {
        reason: `${name} is private, and a fork's pull request may read only the private submodules that its base branch has.`,
      };

    const remote = await access.remote(
      { installation: repository.installation, id: described.id, ...described.at },
      signal,
    );
    const clone = await borrowClone(described.id);
    try {
      // The ref keeps the commit's history in the clone, so that the next fetch is small.
      if (!(await hasCommit(clone, commit)))
        await fetchRefs(remote, clone, [`+${commit}:refs/submodule-of/${repository.id}`]);
    } catch (error) {
      if (!(error instanceof MissingObjectError)) throw error;
      return { reason: `${name} does not have the commit ${commit.slice(0, 12)}. Push that commit there.` };
    }
    if (!sources.has(clone.gitDir)) sources.set(clone.gitDir, { remote, clone });
    return { path: clone.gitDir };
  }

  async function answer(request: ContentRequest): Promise<ContentAnswer> {
    const source = sources.get(request.gitDir);
    if (!source) throw new Error(`A worker asked about the unknown clone ${request.gitDir}.`);
    return 'submodule' in request
      ? fetchSubmodule(source, request.submodule)
      : fetchLfs(source, request.pointer);
  }

  return {
    fetch: (request) =>
      getOrCreate(answers, JSON.stringify(request), () => {
        const result = last.then(() => answer(request));
        last = result.catch(() => {});
        return result;
      }),
    restrictTo(base) {
      trustedCommit = base;
    },
    async close() {
      await last;
      giveBack();
      await Promise.all(borrowed);
    },
  };
}

async function fetchLfs({ remote, clone }: Source, pointer: LfsPointer): Promise<ContentAnswer> {
  const result = await fetchLfsObject(remote, clone, pointer);
  return 'reason' in result ? result : { path: result.file };
}

/** A submodule's content gets into comments, previews and releases, so it must be no more secret than they are. */
function mayShow({ visibility: shownIn }: Remote, { visibility }: Remote): boolean {
  return (
    visibility === 'public' || shownIn === 'private' || (shownIn === 'internal' && visibility === 'internal')
  );
}

/** Outside a private repository, the reason does not tell whether a private repository of that name exists. */
function describeRefusal({ visibility }: Remote, name: string): Unavailable {
  if (visibility === 'private')
    return { reason: `The App's installation does not cover ${name}. Add that repository to it.` };
  return {
    reason: `The App reads a submodule only if its installation covers it, and never shows a private submodule in a repository that more people can read. If ${name} is public, add it to the installation.`,
  };
}

async function hasSubmodule({ remote, clone }: Source, commit: string, name: string): Promise<boolean> {
  const query = ['config', '-z', '--blob', `${commit}:.gitmodules`, '--get-regexp', '^submodule[.].*[.]url$'];
  // Each record is the key, a line end, and the value.
  return splitRecords(await clone.git(query, { allowStatus: [1, 128] })).some((record) => {
    const at = resolveSubmoduleUrl(record.slice(record.indexOf('\n') + 1), remote.cloneUrl);
    return `${at?.owner}/${at?.repo}`.toLowerCase() === name.toLowerCase();
  });
}
