import type { Manual } from '../asciidoc/job.js';
import { LimitError } from '../core/errors.js';
import { createFinding, type Finding } from '../core/finding.js';
import { FORMATS, type FormatName } from '../core/formats.js';
import { isOutputOf } from '../formats/outputs.js';
import type { FileWrite } from '../git/write.js';
import type { Copy } from '../project/copies/list-copies.js';
import { unsafeFindings } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { downgradeUncertainXrefs } from '../project/uncertain-xrefs.js';

export interface DerivedFile extends FileWrite {
  readonly kind: Copy['kind'] | 'manual';
  /** The source that it is a copy of, or the manual's main file. */
  readonly origin: string;
  readonly commit: boolean;
  readonly format?: FormatName;
  /** Whether it is a manual's main file, and not one that comes with it. */
  readonly isMain?: boolean;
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

export async function buildCopy(
  path: string,
  { kind, origin, commit, executable, read }: Copy,
): Promise<BuildOutput> {
  try {
    const { bytes, unsafe } = await read();
    return {
      files: [{ path, bytes, executable, kind, origin, commit }],
      findings: unsafeFindings(origin, unsafe),
      linked: [],
    };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const message = `This file is too large to copy: ${error.message}. Exclude it.`;
    return { files: [], findings: [createFinding('limit-exceeded', { path: origin }, message)], linked: [] };
  }
}

export async function buildManual(
  project: Project,
  manual: Manual,
  format: FormatName,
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
    isQuoted: index === 0 && texts.includes(file.path),
  }));
  return {
    files,
    findings: await downgradeUncertainXrefs(project, manual, findings),
    linked: value?.linked ?? [],
  };
}

/** Tells derived files from sources, by their paths alone. */
export async function derivedPaths(project: Project): Promise<(path: string) => boolean> {
  const { snapshot, copies } = project;
  const manuals = await project.manuals();
  // `--format` may have built any format, but a tracked NAME.xml is likelier somebody's own.
  const formatsFor = (manual: Manual, path: string): readonly FormatName[] =>
    snapshot.isTracked(path)
      ? manual.formats
      : FORMATS.filter((format) => format !== 'manpage' || manual.formats.includes(format));
  const isOutput = (manual: Manual, path: string): boolean =>
    path.startsWith(manual.to) && formatsFor(manual, path).some((format) => isOutputOf(manual, format, path));
  return (path) => copies.byPath.has(path) || manuals.some((manual) => isOutput(manual, path));
}
