import { inlineCode, inlineText, link } from '../../core/markdown.js';
import { count } from '../../core/words.js';
import { fitMarkdown, GITHUB } from '../limits.js';
import type { PlannedBump } from './tasks.js';

// The description of the release pull request. Its hidden first line names the commit of the default branch that
// it describes, or says "tagged" once the merge has been dealt with.

const MARKER = /^\s*<!-- galley:release-pull:1 (\w+) -->/;
const TAGGED = 'tagged';
const MAX_LISTED = 50;
/** The notes get most of the room, and what follows them must not be cut. */
const NOTES_BYTES = GITHUB.commentBytes - 25_000;

export interface Description {
  readonly bump: PlannedBump;
  readonly base: string;
  readonly defaultBranch: string;
  /** Set if Galley could not update the branch. */
  readonly outdated?: { readonly conflicts: readonly string[]; readonly missingCommits: number };
}

function marker(state: string): string {
  return `<!-- galley:release-pull:1 ${state} -->`;
}

export function isMarkedTagged(body: string | null): boolean {
  return MARKER.exec(body ?? '')?.[1] === TAGGED;
}

export function readDescribedCommit(body: string | null): string | undefined {
  return MARKER.exec(body ?? '')?.[1]?.match(/^[0-9a-f]{40,64}$/)?.[0];
}

export function describeRelease({ bump, base, defaultBranch, outdated }: Description): string {
  const { tag, previous, prerelease, notes, archive, findings } = bump;
  const kind = prerelease ? 'prerelease' : 'release';
  const blocks = [
    `${marker(base)}\nMerge this pull request to tag **${inlineCode(tag)}** and make its ${kind}. ${previous ? `It follows ${inlineCode(previous)}.` : 'It is the first release.'}`,
    outdated && describeConflict(defaultBranch, outdated),
    findings.length > 0 &&
      `> [!WARNING]\n${listItems(findings.map(({ path, message }) => `${path ? `${inlineCode(path)}: ` : ''}${inlineText(message)}`)).replace(/^/gm, '> ')}`,
    '---',
    fitMarkdown(notes.trim(), NOTES_BYTES),
    '---',
    '## The archive',
    describeArchive(archive, previous),
    '---',
    `<sub>Galley updates this pull request after each push to ${inlineCode(defaultBranch)}, and rewrites this description. To change the notes or the version, commit to the branch: Galley keeps your commits. If you close the pull request, it stays closed until there is more to release.</sub>`,
  ];
  return fitMarkdown(blocks.filter(Boolean).join('\n\n'), GITHUB.commentBytes);
}

/** The description of a merged pull request, with the result on top. */
export function markTagged(body: string | null, htmlUrl: string, tag: string | undefined): string {
  const result = tag
    ? `Galley tagged this as ${link(inlineCode(tag), `${htmlUrl}/releases/tag/${encodeURIComponent(tag)}`)}.`
    : 'Galley made no tag for this pull request, because its version was tagged elsewhere, or is not known.';
  return fitMarkdown(
    `${marker(TAGGED)}\n> [!NOTE]\n> ${result}\n\n${(body ?? '').replace(MARKER, '').trim()}`,
    GITHUB.commentBytes,
  );
}

function describeConflict(
  defaultBranch: string,
  { conflicts, missingCommits }: NonNullable<Description['outdated']>,
): string {
  const files = conflicts.slice(0, 5).map(inlineCode).join(', ');
  return `> [!IMPORTANT]\n> Galley has stopped updating this branch, because its update collides with a commit here, in ${files}. The version and the notes do not cover ${count(missingCommits, 'newer commit')} of ${inlineCode(defaultBranch)}, which a merge would release too. Edit the notes on this branch, or close this pull request and delete the branch, so that Galley starts afresh with the next change.`;
}

function describeArchive({ added, removed }: PlannedBump['archive'], previous: string | undefined): string {
  if (added.length + removed.length === 0)
    return previous
      ? `It holds the same files as that of ${inlineCode(previous)}.`
      : 'There is no earlier release to compare it with.';
  const section = (paths: readonly string[], verb: string): string[] =>
    paths.length === 0
      ? []
      : [`${count(paths.length, `file ${verb}s`, `files ${verb}`)} it:`, listItems(paths.map(inlineCode))];
  return [...section(added, 'enter'), ...section(removed, 'leave')].join('\n\n');
}

function listItems(items: readonly string[]): string {
  const more = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
  return [...items.slice(0, MAX_LISTED), ...more].map((item) => `- ${item}`).join('\n');
}
