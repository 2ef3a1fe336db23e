import type { DerivedFile } from '../build/derived-files.js';
import { mapInBatches } from '../core/collections.js';
import { ConfigError, LimitError } from '../core/errors.js';
import type { Finding } from '../core/finding.js';
import { LIMITS, MIB } from '../core/limits.js';
import { isAsciiDoc } from '../core/paths.js';
import { isInLfs } from '../git/lfs.js';
import { externalContentOf, type OwnedEntry } from '../git/submodules.js';
import type { Content } from '../project/copies/source.js';
import { strip, unsafeFindings } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { fillKeywords } from './keywords.js';
import { listArchive } from './listing.js';
import type { Member } from './member.js';

/** A member of an archive, with where it came from. */
export interface ArchiveFile extends Member, Content {
  /** The file that the author edits. */
  readonly origin: string;
  /** Whether it must be free of markers. */
  readonly isStripped: boolean;
  /** Set where git would fill in the file's keywords. */
  readonly owned?: OwnedEntry;
  /** Why the archive gets only a pointer or an empty folder for it. */
  readonly unavailable?: string;
}

/** The files of the archive in their final form: checked out, with keywords filled in and markers stripped. */
export async function readArchiveFiles(
  project: Project,
  manuals: readonly DerivedFile[],
  tag: string,
): Promise<{ members: ArchiveFile[]; findings: Finding[] }> {
  const { config } = project;
  const built = new Map(manuals.map((file) => [file.path, file]));
  const { sources, problems, unavailable } = await listArchive(project, [...built.keys()]);
  if (problems[0]) throw new ConfigError(config.origin.path, config.origin.lines.release ?? 1, problems[0]);

  let size = 0;
  const read = await mapInBatches([...sources], async ([path, source]): Promise<ArchiveFile> => {
    const file = await readSource(project, source, built.get(source)).catch((error: unknown) => {
      if (!(error instanceof LimitError)) throw error;
      throw sizeError(`${source} is too large for the archive: ${error.message}.`);
    });
    size += file.bytes.length;
    if (size > LIMITS.archiveSize)
      throw sizeError(`The archive would hold more than ${LIMITS.archiveSize / MIB} MiB.`);
    return { unavailable: unavailable.get(source), ...file, path };
  });
  const members = await mapInBatches(await fillKeywords(read, tag), (file) =>
    stripArchiveFile(project, file),
  );
  return { members, findings: members.flatMap(({ origin, unsafe }) => unsafeFindings(origin, unsafe)) };
}

export async function stripArchiveFile(project: Project, file: ArchiveFile): Promise<ArchiveFile> {
  return file.isStripped ? { ...file, ...(await strip(project, file.origin, file)) } : file;
}

/** A generated file replaces the committed file at the same path, so that the archive holds nothing stale. */
async function readSource(
  { snapshot, copies }: Project,
  path: string,
  manual: DerivedFile | undefined,
): Promise<Omit<ArchiveFile, 'path'>> {
  // A marker in a built manual is text that its author shows to readers.
  if (manual) return { bytes: manual.bytes, mode: 'file', origin: manual.origin, isStripped: false };
  const isStripped = !isAsciiDoc(path) && !/-adoc$|\.(?:ad|md|mdx|mkd|mdown|markdown)$/i.test(path);
  const copy = copies.byPath.get(path);
  if (copy) {
    const mode = copy.executable ? 'executable' : 'file';
    return { ...(await copy.read()), mode, origin: copy.origin, isStripped };
  }
  const content = externalContentOf(snapshot);
  const entry = content.entryAt(path);
  if (!entry || entry.mode === 'submodule')
    return { bytes: Buffer.alloc(0), mode: 'folder', origin: path, isStripped: false };
  const file = { ...(await content.readContent(entry, LIMITS.archiveSize)), mode: entry.mode, origin: path };
  if (entry.mode === 'symlink') return { ...file, isStripped: false };
  return {
    ...file,
    isStripped,
    owned: isInLfs(snapshot.attributes(path)) ? undefined : content.ownerOf(entry),
  };
}

function sizeError(problem: string): LimitError {
  return new LimitError(`${problem} Leave files out with "contents" or export-ignore.`);
}
