import type { Config, CopyEntry } from '../../config/schema.js';
import { once } from '../../core/collections.js';
import { ConfigError } from '../../core/errors.js';
import { globMatcher } from '../../core/globs.js';
import { joinPath, pathBelow } from '../../core/paths.js';
import { mirror } from './mirror.js';
import type { CopyContext, Source } from './source.js';
import { strip } from './strip.js';

/** One entry of `mirrors` or `stripped`. */
export interface CopySpec extends CopyEntry {
  readonly kind: 'mirror' | 'stripped';
  /** Its line in the configuration. */
  readonly line: number;
  /** Where a source's copy goes, and where a copy would come from. Undefined for a path that it does not take. */
  copyPath(source: string): string | undefined;
  sourcePath(copy: string): string | undefined;
}

/** The entries, each after those whose output it reads. */
export function listCopySpecs(config: Config): CopySpec[] {
  const waiting = [
    ...config.mirrors.map((entry, index) =>
      createCopySpec('mirror', entry, config.origin.lines[`mirrors.${index}`]),
    ),
    ...config.stripped.map((entry, index) =>
      createCopySpec('stripped', entry, config.origin.lines[`stripped.${index}`]),
    ),
  ];
  const feeds = (a: CopySpec, b: CopySpec): boolean =>
    (pathBelow(a.to, b.from) ?? pathBelow(b.from, a.to)) !== undefined;
  const ordered: CopySpec[] = [];
  for (let [first] = waiting; first; [first] = waiting) {
    const next = waiting.findIndex((spec) => !waiting.some((other) => feeds(other, spec)));
    if (next < 0) {
      const problem = `"${first.from}" is copied to "${first.to}", and other entries lead back again. Break the circle.`;
      throw new ConfigError(config.origin.path, first.line, problem);
    }
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

function createCopySpec(kind: CopySpec['kind'], entry: CopyEntry, line = 1): CopySpec {
  const matcher = once(() => globMatcher(entry.files, entry.exclude));
  const move = (from: string, to: string, path: string): string | undefined => {
    const below = pathBelow(from, path);
    return below && matcher()(below) ? joinPath(to, below) : undefined;
  };
  return {
    ...entry,
    kind,
    line,
    copyPath: (source) => move(entry.from, entry.to, source),
    sourcePath: (copy) => move(entry.to, entry.from, copy),
  };
}

/** The copy that an entry makes of a source. */
export function deriveCopy(context: CopyContext, { kind }: CopySpec, source: Source): Source {
  const derive = kind === 'mirror' ? mirror : strip;
  return {
    ...source,
    id: `${source.id}+${kind}`,
    read: async () => derive(context, source.origin, await source.read()),
  };
}
