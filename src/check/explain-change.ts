import { mapInBatches } from '../core/collections.js';
import type { Finding } from '../core/finding.js';
import { findMarkers, type Marker } from '../text/markers.js';
import { type Comparison, linesOf } from './comparison.js';
import { withRenamedHeadings } from './renamed-headings.js';
import { fileGuesser, isAboutAbsentFile } from './suggest-path.js';

// A manual breaks at its include, but the edit that broke it is often in another file. These name that edit.

export async function withCauses(comparison: Comparison, findings: readonly Finding[]): Promise<Finding[]> {
  const guess = fileGuesser(comparison.head);
  return mapInBatches(await withRenamedHeadings(comparison, findings), async (finding) => {
    const cause = (await causeOf(comparison, finding)) ?? guess(finding);
    // The cause is better advice than any that followed the first sentence.
    return cause
      ? { ...finding, message: `${finding.message.replace(/(?<=\.) [A-Z].*/s, '')} ${cause}` }
      : finding;
  });
}

async function causeOf(comparison: Comparison, finding: Finding): Promise<string | undefined> {
  if (finding.subject === undefined) return undefined;
  if (isAboutAbsentFile(finding)) return lostFile(comparison, finding.subject);
  if (finding.rule !== 'include-tag-missing' && finding.rule !== 'include-lines') return undefined;

  const [, path = '', detail = ''] = /^(.*)#(.*)$/s.exec(finding.subject) ?? [];
  if (!comparison.changed.has(path)) return undefined;
  const oldPath = (await comparison.oldPaths()).get(path) ?? path;
  const [before, after] = [await linesOf(comparison.base, oldPath), await linesOf(comparison.head, path)];
  if (finding.rule === 'include-tag-missing')
    return lostTag(path, detail, findMarkers(before), findMarkers(after));
  return before.length > after.length
    ? `This change shortens ${path} from ${before.length} lines. Correct the range.`
    : undefined;
}

async function lostFile({ head, base, renames }: Comparison, path: string): Promise<string | undefined> {
  const found = await base.files.find(path);
  if (found.kind !== 'file' || head.snapshot.entries.has(found.origin)) return undefined;
  const renamed = (await renames()).get(found.origin);
  if (renamed === undefined) return `This change deletes ${found.origin}. Restore it, or remove this line.`;
  const kind = base.copies.byPath.get(path)?.kind;
  const copy = [...head.copies.byPath].find(
    ([, other]) => other.origin === renamed && other.kind === kind,
  )?.[0];
  return `This change renames ${found.origin} to ${renamed}. Point this line at ${copy ?? renamed}.`;
}

function lostTag(
  path: string,
  name: string,
  before: readonly Marker[],
  after: readonly Marker[],
): string | undefined {
  const old = before.find((marker) => marker.kind === 'tag' && marker.name === name);
  if (!old) return undefined;
  const known = new Set(before.map((marker) => marker.name));
  const [successor] = after
    .filter((marker) => marker.kind === 'tag' && !known.has(marker.name))
    .sort((a, b) => Math.abs(a.line - old.line) - Math.abs(b.line - old.line));
  return successor
    ? `This change removes it, and adds the tag "${successor.name}" at ${path}:${successor.line}. Quote that, or restore the old name.`
    : `This change removes it from ${path}:${old.line}. Restore its markers, or remove this include.`;
}
