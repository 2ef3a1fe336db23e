import type { Manual } from '../../asciidoc/job.js';
import type { FindingDraft } from '../../core/finding.js';

/** Says which manual a finding is from. In one that may not be published at all, an error is only a warning. */
export function forManual<T extends FindingDraft>({ source, status }: Manual, finding: T): T {
  const isCapped = status !== undefined && finding.severity === 'error';
  return {
    ...finding,
    ...(isCapped && { severity: 'warning' }),
    data: { ...finding.data, manual: source, isCapped },
  };
}
