import { mapInBatches } from '../core/collections.js';
import type { FindingDraft } from '../core/finding.js';
import { hasOtherFilter } from '../git/filters.js';
import { isInLfs } from '../git/lfs.js';
import { blobId, type Snapshot } from '../git/snapshot.js';
import { isBinary } from '../text/decode.js';
import { positionAt } from '../text/lines.js';
import { defineRule, type StaleFile } from './support/rule.js';

const REBUILD = { advice: 'Run "galley build", and commit the result.', fix: { kind: 'rebuild' } } as const;

export const derivedStale = defineRule({
  id: 'derived-stale',
  level: 'warning',
  summary: 'A committed derived file no longer matches its source.',

  async checkProject({ project, findStale }) {
    const { files, removals } = await findStale();
    const { snapshot } = project;
    // What git stores for a filtered file says nothing about its content.
    const isComparable = ({ path }: StaleFile): boolean =>
      snapshot.kind === 'work-tree' ||
      !snapshot.entries.has(path) ||
      !hasOtherFilter(snapshot.attributes(path));
    return [
      ...(await mapInBatches(files.filter(isComparable), (file) => describeStaleFile(snapshot, file))),
      ...removals.map((path) => ({
        ...REBUILD,
        place: { path },
        problem: 'The source of this copy is gone.',
        subject: 'gone',
      })),
    ];
  },
});

async function describeStaleFile(snapshot: Snapshot, file: StaleFile): Promise<FindingDraft> {
  const entry = snapshot.entries.get(file.path);
  const state = entry ? `no longer matches ${file.origin}` : `of ${file.origin} is not committed`;
  return {
    ...REBUILD,
    place: { path: file.path, line: await findFirstDifferentLine(snapshot, file) },
    problem: `This ${file.kind === 'manual' ? 'build' : 'copy'} ${state}.`,
    // A file that was stale before is stale anew where either side has changed again.
    subject: `${entry?.id} ${blobId(file.bytes)}`,
  };
}

async function findFirstDifferentLine(snapshot: Snapshot, { path, bytes }: StaleFile): Promise<number> {
  const entry = snapshot.entries.get(path);
  if (!entry || entry.mode === 'submodule' || isBinary(bytes) || isInLfs(snapshot.attributes(path))) return 1;
  const [old, fresh] = [await snapshot.readBlob(entry, Infinity), await snapshot.toBlob(path, bytes)];
  const offset = old.findIndex((byte, index) => byte !== fresh[index]);
  return positionAt(old.toString('latin1'), offset < 0 ? old.length - 1 : offset).line;
}
