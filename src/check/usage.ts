import type { ManualAnalysis } from '../asciidoc/analyze.js';
import { getOrCreate } from '../core/collections.js';
import type { Project } from '../project/project.js';
import type { ManualResult } from '../project/run-task.js';
import type { Usage } from '../rules/support/source-file.js';

interface GrowingUsage extends Usage {
  isIncluded: boolean;
  isStripped: boolean;
  readonly encodings: Set<string>;
  readonly tags: Set<string>;
}

/** The usage of each file that is read as text, by the path that its author knows. */
export function findUsages(
  { copies }: Project,
  results: readonly ManualResult<ManualAnalysis>[],
): Map<string, Usage> {
  const usages = new Map<string, GrowingUsage>();
  const areAllTagsKnown = results.every(({ value }) => value !== undefined);
  const usageOf = (path: string): GrowingUsage =>
    getOrCreate(usages, path, () => ({
      isIncluded: false,
      isStripped: false,
      encodings: new Set(),
      tags: new Set(),
      areAllTagsKnown,
    }));
  for (const { kind, origin } of copies.byPath.values()) {
    if (kind !== 'mirror' && kind !== 'stripped') continue;
    usageOf(origin).encodings.add('');
    if (kind === 'stripped') usageOf(origin).isStripped = true;
  }
  for (const { value } of results) {
    for (const { target, origin, encoding, tags } of value?.includes ?? []) {
      if (copies.byPath.get(target)?.kind === 'transcript') continue;
      const usage = usageOf(origin);
      usage.isIncluded = true;
      usage.encodings.add(copies.byPath.has(target) ? '' : (encoding ?? ''));
      for (const tag of tags) usage.tags.add(tag);
    }
  }
  for (const path of results.flatMap(({ texts }) => texts))
    if (!usages.has(path)) usageOf(path).encodings.add('');
  return usages;
}
