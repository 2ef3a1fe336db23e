import { posix } from 'node:path';
import { resolveTarget } from '../../../asciidoc/targets.js';
import { folderOf, isAsciiDoc } from '../../../core/paths.js';
import type { Sources } from '../sources.js';
import { findRoots } from './classify.js';
import { findReachable, type IncludeGraph } from './include-graph.js';

/**
 * The files that `build` takes where the configuration lists no manuals: each one with an AsciiDoc extension and a
 * title, that no other such file includes. Users publish these addresses, so this rule is simpler than the one
 * that decides what is checked, and it must not change.
 */
export function findTitledRoots(sources: Sources, paths: readonly string[]): string[] {
  const own = paths.filter(isAsciiDoc);
  const graph: IncludeGraph = new Map(
    own.map((from) => [
      from,
      (sources.get(from)?.includes ?? []).flatMap((include) => {
        const path = resolveTarget(folderOf(from), include.target);
        return path === undefined || path === from || !isAsciiDoc(path) ? [] : { ...include, path };
      }),
    ]),
  );
  const included = new Set(
    [...graph.values()]
      .flat()
      .filter(({ isQuote }) => !isQuote)
      .map(({ path }) => path),
  );
  const hasTitle = (path: string): boolean =>
    [...findReachable(graph, [path], ({ isInHeader, isQuote }) => isInHeader && !isQuote)].some((part) =>
      /^(?:plain|underlined)$/.test(sources.get(part)?.title ?? ''),
    );
  return findRoots(own, included, graph, hasTitle).filter(hasTitle);
}

/** Whether an include whose target holds an attribute may name the file. Only a parse can tell for certain. */
export function createHiddenIncludeTest(sources: Sources): (source: string) => boolean {
  const names = [...sources.values()].flatMap(({ includes }) =>
    includes.filter(({ target }) => target.includes('{')).map(({ target }) => posix.basename(target)),
  );
  const whole = new Set(names.filter((name) => !name.includes('{')));
  const endings = [
    ...new Set(names.filter((name) => name.includes('{')).map((name) => name.replace(/.*\}/, ''))),
  ];
  return (source) => whole.has(posix.basename(source)) || endings.some((ending) => source.endsWith(ending));
}
