import { posix } from 'node:path';
import { getOrCreate, groupBy, mapInBatches } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { compareText } from '../core/finding.js';
import { decode, isBinary } from '../text/decode.js';
import { type Entry, isRegular, type Snapshot } from './snapshot.js';

/** A line that this many files share says nothing about which is which. */
const COMMON = 20;

/**
 * For each file that was renamed, its new path by its old one. Git cannot be asked, since a work tree's new
 * files are untracked. As in git, a file counts as renamed where at least half of it is the same.
 */
export async function findRenames(before: Snapshot, after: Snapshot): Promise<Map<string, string>> {
  const onlyIn = (snapshot: Snapshot, other: Snapshot): Entry[] =>
    [...snapshot.entries.values()].filter((entry) => isRegular(entry) && !other.entries.has(entry.path));
  const renames = new Map<string, string>();
  const gone = groupBy(onlyIn(before, after), ({ id }) => id);
  const added = onlyIn(after, before).filter(({ id, path }) => {
    const identical = gone.get(id) ?? [];
    const sameName = identical.findIndex(
      (original) => posix.basename(original.path) === posix.basename(path),
    );
    const [original] = identical.splice(Math.max(0, sameName), 1);
    if (original) renames.set(original.path, path);
    return !original;
  });

  const deleted = [...gone.values()].flat();
  if (deleted.length === 0 || added.length === 0) return renames;
  const owners = new Map<string, { path: string; size: number }[]>();
  await mapInBatches(deleted, async (entry) => {
    const lines = await distinctLines(before, entry);
    const owner = { path: entry.path, size: lines.size };
    for (const line of lines) getOrCreate(owners, line, () => []).push(owner);
  });
  const pairs = await mapInBatches(added, async (entry) => {
    const lines = await distinctLines(after, entry);
    const sharers = [...lines].map((line) => owners.get(line) ?? []).filter(({ length }) => length < COMMON);
    return [...groupBy(sharers.flat(), (owner) => owner)].map(([{ path, size }, { length }]) => ({
      from: path,
      to: entry.path,
      score: length / Math.max(size, lines.size),
    }));
  });

  const taken = new Set<string>();
  const likeliest = pairs
    .flat()
    .filter(({ score }) => score >= 0.5)
    .sort((a, b) => b.score - a.score || compareText(a.from, b.from));
  for (const { from, to } of likeliest) {
    if (renames.has(from) || taken.has(to)) continue;
    renames.set(from, to);
    taken.add(to);
  }
  return renames;
}

async function distinctLines(snapshot: Snapshot, entry: Entry): Promise<Set<string>> {
  try {
    const bytes = await snapshot.read(entry);
    const lines = isBinary(bytes) ? [] : decode(bytes).text.split('\n');
    return new Set(lines.map((line) => line.trim()).filter((line) => line !== ''));
  } catch (error) {
    if (error instanceof LimitError) return new Set();
    throw error;
  }
}
