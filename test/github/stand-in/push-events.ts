import type { Bare } from './bare.js';

const NONE = '0'.repeat(40);
const MAX_COMMITS = 2048;

/** The payloads of the `push` events for one push. */
export function pushEvents(repository: Bare, before: Map<string, string>, after: Map<string, string>) {
  const moved = [...new Set([...before.keys(), ...after.keys()])].filter(
    (ref) => before.get(ref) !== after.get(ref),
  );
  const tags = moved.filter((ref) => ref.startsWith('refs/tags/'));
  const branches = moved.filter((ref) => ref.startsWith('refs/heads/'));
  // GitHub says nothing at all of a push of many refs.
  return [...(branches.length > 5000 ? [] : branches), ...(tags.length > 3 ? [] : tags)].map((ref) => {
    const [old, tip] = [before.get(ref), after.get(ref)];
    const commits = tip ? log(repository, old ? [`${old}..${tip}`, `-${MAX_COMMITS}`] : [tip, '-1']) : [];
    return {
      ref,
      before: old ?? NONE,
      // For an annotated tag, this is the tag object and not the commit.
      after: tip ?? NONE,
      created: !old,
      deleted: !tip,
      forced: Boolean(old && tip && !repository.isAncestor(old, tip)),
      commits: ref.startsWith('refs/tags/') ? [] : commits.toReversed(),
      head_commit: commits[0] ?? null,
    };
  });
}

function log(repository: Bare, range: string[]) {
  const output = repository.git('log', '-z', '--format=%H%n%cI%n%an%n%ae%n%B', ...range);
  return output
    .split('\0')
    .filter(Boolean)
    .map((record) => {
      const [id, timestamp, name, email, ...message] = record.split('\n');
      return { id, timestamp, author: { name, email }, message: message.join('\n').trimEnd() };
    });
}
