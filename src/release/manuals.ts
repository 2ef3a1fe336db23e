import type { Manual } from '../asciidoc/job.js';
import { buildManual, type DerivedFile } from '../build/derived-files.js';
import { withoutRepeats } from '../build/plan-build.js';
import { type Finding, joinSentences, sortFindings } from '../core/finding.js';
import type { Project } from '../project/project.js';
import { applyLevels } from '../rules/support/levels.js';

export interface BuiltManuals {
  readonly files: readonly DerivedFile[];
  /** Only missing content is an error. Every other fault is at most a warning, since it stops nothing. */
  readonly findings: readonly Finding[];
}

/** Builds manuals for readers who do not have the repository: each page carries its images and styles. */
export async function buildStandalone(
  project: Project,
  manuals: readonly Manual[],
  onProgress?: (text: string) => void,
): Promise<BuiltManuals> {
  const files: DerivedFile[] = [];
  const blockers: Finding[] = [];
  const others: Finding[] = [];
  for (const manual of manuals) {
    for (const format of manual.formats) {
      onProgress?.(`Building ${manual.source} as ${format}`);
      const made = await buildManual(project, manual, format, true);
      const isIncomplete = made.files.length === 0 || made.files.some((file) => file.isIncomplete);
      if (isIncomplete)
        blockers.push(...findCauses(made.findings).map((finding) => asBlocker(finding, manual)));
      else others.push(...made.findings);
      files.push(...made.files);
    }
  }
  // `rules` and `ignore` cannot let an incomplete manual through.
  const findings =
    blockers.length > 0 ? sortFindings(blockers) : applyLevels(project.config, others).map(atMostWarning);
  return { files: withoutRepeats(files), findings };
}

function findCauses(findings: readonly Finding[]): readonly Finding[] {
  const causes = findings.filter(({ rule }) => rule.startsWith('include-') || rule === 'limit-exceeded');
  return causes.length > 0 ? causes : findings;
}

function asBlocker(finding: Finding, { source }: Manual): Finding {
  return {
    ...finding,
    severity: 'error',
    advice: joinSentences(finding.advice, `${source} is incomplete without it, so it cannot ship.`),
  };
}

function atMostWarning(finding: Finding): Finding {
  return finding.severity === 'error' ? { ...finding, severity: 'warning' } : finding;
}
