import { posix } from 'node:path';
import { groupBy, once } from '../../core/collections.js';
import type { DiscoveryContext } from './kind.js';

/** Gives the folder that the targets lie in, or undefined where the tree does not say. */
export type FolderInferrer = (targets: readonly string[], leastShare?: number) => string | undefined;

/**
 * A folder is inferred where it holds more than `leastShare` of the targets, and no other folder holds as many. So
 * one broken include among sound ones is still found, and two copies of a source tree leave the folder unknown.
 */
export function createFolderInferrer({ snapshot, copies }: DiscoveryContext): FolderInferrer {
  const byName = once(() =>
    groupBy(new Set([...snapshot.entries.keys(), ...copies.byPath.keys()]), (path) => posix.basename(path)),
  );
  return (written, leastShare = 0.5) => {
    const targets = new Set(
      written.map((target) => posix.normalize(`./${target}`)).filter((target) => !target.startsWith('..')),
    );
    const hits = new Map<string, number>();
    for (const target of targets) {
      for (const path of byName().get(posix.basename(target)) ?? []) {
        if (!`/${path}`.endsWith(`/${target}`)) continue;
        const folder = path.slice(0, Math.max(0, path.length - target.length - 1));
        hits.set(folder, (hits.get(folder) ?? 0) + 1);
      }
    }
    const [best, second] = [...hits].sort(([, a], [, b]) => b - a);
    return best && best[1] > targets.size * leastShare && best[1] !== second?.[1] ? best[0] : undefined;
  };
}

/** Replaces the attribute references that `lookUp` knows, and those in their values. */
export function expandAttributes(text: string, lookUp: (name: string) => string | undefined): string {
  let expanded = text;
  for (let depth = 0; depth < 5 && expanded.includes('{') && expanded.length < 2000; depth++)
    expanded = expanded.replace(
      /\{([\w-]+)\}/g,
      (reference, name: string) => lookUp(name.toLowerCase()) ?? reference,
    );
  return expanded;
}

/** For each attribute that starts some of the targets: what follows it in them. */
export function groupByLeadingAttribute(targets: readonly string[]): Map<string, string[]> {
  const matches = targets
    .flatMap((target) => [/^\{([\w-]+)\}([^{]+)$/.exec(target) ?? []])
    .filter((match) => match.length > 0);
  const groups = groupBy(matches, ([, name = '']) => name.toLowerCase());
  return new Map([...groups].map(([name, some]) => [name, some.map(([, , rest = '']) => rest)]));
}
