import type { Manual } from '../asciidoc/job.js';
import { LimitError } from '../core/errors.js';
import { createFinding, type Finding } from '../core/finding.js';
import type { FileWrite } from '../git/write.js';
import type { Copy } from '../project/copies/list-copies.js';
import { unsafeFindings } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { describeOversizedCopy, limitExceeded } from '../rules/limit-exceeded.js';
import { refineFindings } from '../rules/support/run.js';

export interface DerivedFile extends FileWrite {
  readonly kind: Copy['kind'] | 'manual';
  /** The source that it is a copy of, or the manual's main file. */
  readonly origin: string;
  readonly commit: boolean;
  readonly format?: string;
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
    return {
      files: [],
      findings: [createFinding(limitExceeded, describeOversizedCopy(origin, error))],
      linked: [],
    };
  }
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
    isQuoted: index === 0 && texts.includes(file.path),
  }));
  return {
    files,
    findings: await refineFindings(findings, { project, manual }),
    linked: value?.linked ?? [],
  };
}
