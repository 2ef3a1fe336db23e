import type { DerivedFile } from '../build/derived-files.js';
import { findStale } from '../build/stale.js';
import { mapInBatches } from '../core/collections.js';
import { createFinding, type Finding } from '../core/finding.js';
import { blobId } from '../git/snapshot.js';
import type { Project } from '../project/project.js';
import { isBinary } from '../text/decode.js';
import { positionAt } from '../text/lines.js';

const ADVICE = 'Run "galley build", and commit the result.';

/** The committed derived files that no longer match their sources. */
export async function staleFindings(project: Project, since?: Project): Promise<Finding[]> {
  const { files, removals } = await findStale(project, since);
  const fix = { kind: 'rebuild' } as const;
  return [
    ...(await mapInBatches(files, async (file) => {
      const entry = project.snapshot.entries.get(file.path);
      const state = entry ? `no longer matches ${file.origin}` : `of ${file.origin} is not committed`;
      const noun = file.kind === 'manual' ? 'build' : 'copy';
      // A file that was stale before is stale anew where either side has changed again.
      const subject = `${entry?.id} ${blobId(file.bytes)}`;
      const place = { path: file.path, line: await firstDifference(project, file) };
      return createFinding('derived-stale', place, `This ${noun} ${state}. ${ADVICE}`, { subject, fix });
    })),
    ...removals.map((path) =>
      createFinding('derived-stale', { path }, `The source of this copy is gone. ${ADVICE}`, {
        subject: 'gone',
        fix,
      }),
    ),
  ];
}

async function firstDifference({ snapshot }: Project, { path, bytes }: DerivedFile): Promise<number> {
  const entry = snapshot.entries.get(path);
  if (!entry || entry.mode === 'submodule' || isBinary(bytes)) return 1;
  const [old, fresh] = [await snapshot.readBlob(entry, Infinity), await snapshot.toBlob(path, bytes)];
  const offset = old.findIndex((byte, index) => byte !== fresh[index]);
  return positionAt(old.toString('latin1'), offset < 0 ? old.length - 1 : offset).line;
}
