import type { ManualAnalysis } from '../asciidoc/analyze.js';
import { getOrCreate } from '../core/collections.js';
import type { Project } from '../project/project.js';
import type { ManualResult } from '../project/run-task.js';

/** What the manuals and the copies do with one file. */
export interface Usage {
  isIncluded: boolean;
  isStripped: boolean;
  /** The `encoding=` of each include that has one. '' stands for any reading that has none. */
  readonly encodings: Set<string>;
  /** The tags that some include asks for. */
  readonly tags: Set<string>;
}

/** The usage of each file that is read as text, by the path that its author knows. */
export function usages(
  { copies }: Project,
  proofs: readonly ManualResult<ManualAnalysis>[],
): Map<string, Usage> {
  const all = new Map<string, Usage>();
  const of = (path: string): Usage =>
    getOrCreate(all, path, () => ({
      isIncluded: false,
      isStripped: false,
      encodings: new Set(),
      tags: new Set(),
    }));
  for (const { kind, origin } of copies.byPath.values()) {
    if (kind !== 'mirror' && kind !== 'stripped') continue;
    of(origin).encodings.add('');
    if (kind === 'stripped') of(origin).isStripped = true;
  }
  for (const { value } of proofs) {
    for (const { target, origin, encoding, tags } of value?.includes ?? []) {
      if (copies.byPath.get(target)?.kind === 'transcript') continue;
      const usage = of(origin);
      usage.isIncluded = true;
      usage.encodings.add(copies.byPath.has(target) ? '' : (encoding ?? ''));
      for (const tag of tags) usage.tags.add(tag);
    }
  }
  for (const path of proofs.flatMap(({ texts }) => texts)) if (!all.has(path)) of(path).encodings.add('');
  return all;
}
