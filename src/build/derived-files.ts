import { isAscii } from 'node:buffer';
import type { Manual } from '../asciidoc/job.js';
import { LimitError } from '../core/errors.js';
import { createFinding, type Finding } from '../core/finding.js';
import { checkIn, checkOut, workingTreeEncoding } from '../git/checkout.js';
import { parseLfsPointer } from '../git/lfs.js';
import type { FileWrite } from '../git/write.js';
import type { Copy } from '../project/copies/list-copies.js';
import { type Content, decodeContent } from '../project/copies/source.js';
import { unsafeFindings } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { describeRecodedFile, encodingMismatch } from '../rules/encoding-mismatch.js';
import { describeLfsPointer, lfsPointer } from '../rules/lfs-pointer.js';
import { describeOversizedCopy, limitExceeded } from '../rules/limit-exceeded.js';
import { refineFindings } from '../rules/support/run.js';
import { isBinary } from '../text/decode.js';
import { isUtf8Name } from '../text/encodings.js';

export interface DerivedFile extends FileWrite {
  readonly kind: Copy['kind'] | 'manual';
  /** The source that it is a copy of, or the manual's main file. */
  readonly origin: string;
  readonly commit: boolean;
  readonly format?: string;
  /** Whether it is a manual's main file, and not one that comes with it. */
  readonly isMain?: boolean;
  /** For a main file: the files of the repository that the manual links to. */
  readonly links?: readonly string[];
  readonly isIncomplete?: boolean;
  /** Whether it has the path of a file that the manual itself quotes. */
  readonly isQuoted?: boolean;
}

export interface BuildOutput {
  readonly files: readonly DerivedFile[];
  readonly findings: readonly Finding[];
  /** Files of the repository that the manuals link to. */
  readonly linked: readonly string[];
}

export async function buildCopy(project: Project, path: string, copy: Copy): Promise<BuildOutput> {
  const { kind, origin, commit, executable } = copy;
  try {
    const content = await copy.read();
    const { bytes, unsafe } = content;
    if (parseLfsPointer(bytes))
      return {
        files: [],
        findings: [createFinding(lfsPointer, describeLfsPointer(origin, path))],
        linked: [],
      };
    const encoding = commit ? recodedAs(project, path, bytes) : undefined;
    const onDisk = encoding ? await asCheckedOut(project, path, origin, content) : bytes;
    if (!onDisk)
      return {
        files: [],
        findings: [createFinding(encodingMismatch, describeRecodedFile(path, encoding ?? ''))],
        linked: [],
      };
    return {
      files: [{ path, bytes: onDisk, executable, kind, origin, commit }],
      findings: unsafeFindings(origin, unsafe),
      linked: [],
    };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return {
      files: [],
      findings: [createFinding(limitExceeded, describeOversizedCopy(origin, error))],
      linked: [],
    };
  }
}

/** The `working-tree-encoding` that git would read a text file in, where that is not UTF-8. */
function recodedAs({ snapshot }: Project, path: string, bytes: Buffer): string | undefined {
  const encoding = workingTreeEncoding(snapshot.attributes(path));
  return encoding && !isUtf8Name(encoding) && !isBinary(bytes) ? encoding : undefined;
}

/** The bytes from which git makes a blob with the copy's text. Undefined if the encoding cannot hold that text. */
async function asCheckedOut(
  project: Project,
  path: string,
  origin: string,
  content: Content,
): Promise<Buffer | undefined> {
  const attributes = { 'working-tree-encoding': project.snapshot.attributes(path)['working-tree-encoding'] };
  const blob = Buffer.from((await decodeContent(project, origin, content)).text);
  const bytes = checkOut(blob, attributes);
  return (await checkIn(bytes, attributes)).equals(blob) ? bytes : undefined;
}

export async function buildManual(
  project: Project,
  manual: Manual,
  format: string,
  standalone = false,
): Promise<BuildOutput> {
  const { value, findings, isIncomplete, texts } = await project.render(manual, format, standalone);
  const about = {
    kind: 'manual',
    origin: manual.source,
    commit: manual.commit,
    format,
    isIncomplete,
  } as const;
  const files = (value?.files ?? []).map((file, index) => ({
    ...file,
    ...about,
    isMain: index === 0,
    links: index === 0 ? value?.linked : undefined,
    isQuoted: index === 0 && texts.includes(file.path),
  }));
  // A page says that it is UTF-8, so it cannot be written in another encoding, as a copy can.
  const recoded = files.flatMap(({ path, bytes, commit }) => {
    const encoding = commit && !standalone && recodedAs(project, path, bytes);
    return encoding && !isAscii(bytes)
      ? createFinding(encodingMismatch, describeRecodedFile(path, encoding))
      : [];
  });
  return {
    files: recoded.length > 0 ? files.map((file) => ({ ...file, isIncomplete: true })) : files,
    findings: [...(await refineFindings(findings, { project, manual })), ...recoded.slice(0, 1)],
    linked: value?.linked ?? [],
  };
}
