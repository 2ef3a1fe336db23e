import { mapInBatches } from '../core/collections.js';
import type { FileWrite } from '../git/write.js';
import { findOrphans, idAt } from '../project/copies/orphans.js';
import type { Project } from '../project/project.js';
import { withLf } from '../text/lines.js';

/** The files that are copies of a source as some commit has it. An older Galley, or a script, may have made them. */
export async function findEarlierCopies(project: Project, files: readonly FileWrite[]): Promise<Set<string>> {
  const { snapshot, reverseMappings } = project;
  // Git may have checked a copy out with CRLF.
  const versions = files
    .filter(({ path }) => project.isCopyDestination(path))
    .flatMap((file) => (file.bytes.includes('\r\n') ? [file, { ...file, bytes: withLf(file.bytes) }] : file));
  const entries = await mapInBatches(
    versions,
    async ({ path, bytes }) => ({ path, mode: 'file', id: await idAt(snapshot, path, bytes) }) as const,
  );
  return findOrphans(snapshot, reverseMappings, entries);
}
