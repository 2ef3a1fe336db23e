import type { Repository } from '../git/repository.js';
import { splitRecords } from '../git/run.js';

// The commits of a release, read as Conventional Commits where they are written that way.

/** `housekeeping` is work that users do not notice, such as `ci:` and `test:`. */
export type ChangeKind = 'breaking' | 'feature' | 'fix' | 'documentation' | 'other' | 'housekeeping';

export interface CommitRange {
  readonly commit: string;
  /** Commits whose history is left out. */
  readonly since: readonly string[];
}

export interface LoggedCommit {
  readonly id: string;
  readonly isMerge: boolean;
  /** The committer's day, as YYYY-MM-DD. */
  readonly date: string;
  readonly subject: string;
  readonly body: string;
}

export interface CommittedChange {
  readonly commit: string;
  readonly date: string;
  readonly kind: ChangeKind;
  readonly scope?: string;
  /** The subject without its type, its scope and the number of its pull request. */
  readonly description: string;
  readonly pull?: string;
  /** The text of a `BREAKING CHANGE:` footer. */
  readonly breakingNote?: string;
  /** The version in a `Release-As:` footer. */
  readonly releaseAs?: string;
}

const KIND_OF_TYPE = new Map<string, ChangeKind>([
  ...withKind('feature', 'feat', 'feature'),
  ...withKind('fix', 'fix', 'bugfix', 'hotfix'),
  ...withKind('documentation', 'docs', 'doc'),
  ...withKind('other', 'perf', 'refactor', 'deps'),
  ...withKind('housekeeping', 'build', 'chore', 'ci', 'style', 'test', 'tests'),
]);

const CONVENTIONAL = /^(?<type>[a-z]+)(?:\((?<scope>[^()]*)\))?(?<mark>!)?: +(?<description>\S.*)$/is;
/** The footer ends at a blank line or at the next footer. */
const BREAKING_FOOTER = /^BREAKING[ -]CHANGES?:\s*(.*(?:\n(?![\w-]+(?:: | #)).+)*)/m;
const RELEASE_AS_FOOTER = /^Release-As: *(\S+) *$/im;
const REVERTS = /^This reverts commit ([0-9a-f]{40,64})/m;

const OWN_TRAILER = /^Galley-(?:Refresh|Release): \S+$/m;
/** A squash merge may keep only the title of Galley's pull request, and people commit a bump by hand. */
const OWN_SUBJECT = /^(?:(?:chore(?:\(.*\))?: )?release [^\s\d]*\d\S*|Refresh derived files)(?: \(#\d+\))?$/i;

export function releaseCommitMessage(tag: string): string {
  return `Release ${tag}\n\nGalley-Release: ${tag}`;
}

/** The commits of a range, newest first, without those that Galley made. */
export async function listCommits(repository: Repository, range: CommitRange): Promise<LoggedCommit[]> {
  const format = '--format=%H%n%P%n%cs%n%s%n%b';
  const options = ['-z', '--no-show-signature', '--no-notes', '--encoding=UTF-8', format];
  const records = splitRecords(await repository.git(['log', ...options, ...revisionsOf(range), '--']));
  return records
    .map((record): LoggedCommit => {
      const [id = '', parents = '', date = '', subject = '', ...body] = record.split(/\r?\n/);
      return { id, isMerge: parents.includes(' '), date, subject, body: body.join('\n') };
    })
    .filter(({ subject, body }) => !OWN_SUBJECT.test(subject) && !OWN_TRAILER.test(body));
}

/** What the commits of a range change, newest first. A commit and its revert cancel each other out. */
export async function listChanges(repository: Repository, range: CommitRange): Promise<CommittedChange[]> {
  const commits = dropReverted(await listCommits(repository, range));
  return commits.flatMap((commit) => (commit.isMerge ? readMerge(commit) : readChange(commit)));
}

/** The commits of a range that change one file and no other. */
export async function findCommitsOnlyTo(
  repository: Repository,
  range: CommitRange,
  path: string,
): Promise<Set<string>> {
  const options = ['--no-show-signature', '--no-follow', '--full-diff', '--name-only', '--format=%x00%H'];
  const records = splitRecords(await repository.git(['log', ...options, ...revisionsOf(range), '--', path]));
  const commits = records.map((record) => record.split('\n').filter(Boolean));
  return new Set(commits.flatMap(([id = '', ...paths]) => (paths.length === 1 ? id : [])));
}

/** GitHub adds the number of a pull request to the subject when it squashes. */
export function splitPullNumber(subject: string): { text: string; pull?: string } {
  const [, text = subject, pull] = /^(.*) \((#\d{1,9})\)$/s.exec(subject) ?? [];
  return { text, pull };
}

function revisionsOf({ commit, since }: CommitRange): string[] {
  return [commit, ...since.map((start) => `^${start}`)];
}

function dropReverted(commits: readonly LoggedCommit[]): LoggedCommit[] {
  const remaining = new Map(commits.map((commit) => [commit.id, commit]));
  for (const { id, body } of remaining.values()) {
    const reverted = REVERTS.exec(body)?.[1];
    // The commits that a reverted merge brought in are still listed, so its revert must be listed too.
    if (reverted && remaining.get(reverted)?.isMerge === false) {
      remaining.delete(reverted);
      remaining.delete(id);
    }
  }
  return [...remaining.values()];
}

function readChange({ id, date, subject, body }: LoggedCommit): CommittedChange {
  const { text, pull } = splitPullNumber(subject);
  const parts = CONVENTIONAL.exec(text)?.groups;
  const typed = KIND_OF_TYPE.get(parts?.type?.toLowerCase() ?? '');
  const footer = BREAKING_FOOTER.exec(body);
  const isBreaking = footer !== null || parts?.mark !== undefined || BREAKING_FOOTER.test(text);
  const isLeftover = text === '' || /^(?:fixup|squash|amend)! /.test(text);
  return {
    commit: id,
    date,
    kind: isBreaking ? 'breaking' : isLeftover ? 'housekeeping' : (typed ?? 'other'),
    // In "parser: accept tabs", the first word is part of the description.
    scope: (typed && parts?.scope?.trim()) || undefined,
    description: (typed && parts?.description) || text,
    pull,
    breakingNote: footer?.[1]?.trim() || undefined,
    releaseAs: RELEASE_AS_FOOTER.exec(body)?.[1],
  };
}

/** A merge counts only if its title has a type. GitHub writes the title of a pull request below the subject. */
function readMerge(commit: LoggedCommit): CommittedChange[] {
  const pull = /^Merge pull request (#\d{1,9}) /.exec(commit.subject)?.[1];
  const subject = pull ? `${commit.body.split('\n', 1)[0]} (${pull})` : commit.subject;
  const change = readChange({ ...commit, subject });
  const hasType = KIND_OF_TYPE.has(CONVENTIONAL.exec(subject)?.groups?.type?.toLowerCase() ?? '');
  if (hasType || change.kind === 'breaking') return [change];
  return change.releaseAs ? [{ ...change, kind: 'housekeeping' }] : [];
}

function withKind(kind: ChangeKind, ...types: string[]): [string, ChangeKind][] {
  return types.map((type) => [type, kind]);
}
