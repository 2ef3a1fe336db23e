import type { BuildFacts } from '../../../asciidoc/build-facts.js';
import { resolveTarget, virtualPath } from '../../../asciidoc/targets.js';
import { once } from '../../../core/collections.js';
import { globMatcher } from '../../../core/globs.js';
import { pathBelow } from '../../../core/paths.js';
import { type Invocation, isKnown } from '../../builds/invocation.js';
import type { SuppliedAttribute } from '../kind.js';

/** Says which of a repository's invocations convert a file. */
export interface BuildMatcher {
  /** Whether some invocation surely converts it, and whether one names this very file. */
  declares(path: string): boolean;
  names(path: string): boolean;
  /** Whether it is among the sources of a Maven or Gradle plugin. */
  isPluginSource(path: string): boolean;
  /** The invocations that may convert it, the one that says most about it first. */
  find(path: string): { readonly invocation: Invocation; readonly isSure: boolean }[];
}

export function createBuildMatcher(invocations: readonly Invocation[]): BuildMatcher {
  const all = invocations.map((invocation) => ({
    invocation,
    matcher: once(() => globMatcher(invocation.sources)),
  }));
  const matching = (path: string): Invocation[] =>
    all.filter(({ matcher }) => matcher()(path)).map(({ invocation }) => invocation);
  const isForWeb = ({ backend = 'html' }: Invocation): number => Number(backend.includes('html'));
  return {
    declares: (path) => matching(path).some(({ isExact }) => isExact),
    names: (path) => invocations.some(({ isExact, sources }) => isExact && sources.includes(path)),
    isPluginSource: (path) => matching(path).some(({ isPlugin }) => isPlugin),
    find(path) {
      const own = matching(path).sort(
        (a, b) =>
          Number(b.isExact) - Number(a.isExact) ||
          b.folder.length - a.folder.length ||
          isForWeb(b) - isForWeb(a),
      );
      // A plugin's attributes also serve a file that it does not convert by itself, such as a draft beside the others.
      const nearby = invocations
        .filter((invocation) => !own.includes(invocation) && pathBelow(invocation.folder, path) !== undefined)
        .filter(
          ({ sources, searchFolders = [] }) =>
            sources.length === 0 || searchFolders.some((folder) => folder !== '' && pathBelow(folder, path)),
        )
        .sort((a, b) => b.folder.length - a.folder.length || isForWeb(b) - isForWeb(a));
      return [
        ...own.map((invocation, index) => ({ invocation, isSure: index === 0 && invocation.isExact })),
        ...nearby.map((invocation) => ({ invocation, isSure: false })),
      ];
    },
  };
}

/** Attributes that decide whether a reference holds, though no document refers to them. */
const STRUCTURAL = new Set(['imagesdir', 'idprefix', 'idseparator', 'bibtex-file']);
/** These would make a sound document look broken if they were meant for another one. */
const STRUCTURAL_IF_SURE = new Set(['doctype', 'sectids', 'compat-mode', 'leveloffset']);

export interface BuildSettings {
  readonly attributes: Record<string, string | null>;
  readonly facts: BuildFacts;
  readonly supplied: readonly SuppliedAttribute[];
}

/**
 * What the builds give one document. Only the attributes that it refers to are taken, and those that shape its ids
 * and paths. How the project's own build styles its pages does not change Galley's.
 */
export function findBuildSettings(
  builds: BuildMatcher,
  source: string,
  references: ReadonlySet<string>,
): BuildSettings {
  const matches = builds.find(source);
  const attributes: Record<string, string | null> = {};
  const supplied = new Map<string, SuppliedAttribute>();
  const hasSure = matches[0]?.isSure === true;
  for (const { invocation, isSure } of matches) {
    for (const [name, value] of Object.entries(invocation.attributes)) {
      const isStructural = isSure
        ? STRUCTURAL.has(name) || STRUCTURAL_IF_SURE.has(name)
        : !hasSure && STRUCTURAL.has(name);
      // Another invocation's switch, such as `-a draft`, says nothing about this one.
      if (supplied.has(name) || !(isStructural || (references.has(name) && (isSure || value)))) continue;
      const isUsable = value === null || (isKnown(value) && !isOutsideRepository(value));
      supplied.set(name, {
        name,
        value: isUsable ? (value ?? '') : undefined,
        from: `${invocation.path}:${invocation.line}`,
      });
      if (isUsable) attributes[name] = isSure || value === null || value.endsWith('@') ? value : `${value}@`;
    }
  }
  const invocations = matches.map(({ invocation }) => invocation);
  return {
    attributes,
    supplied: [...supplied.values()],
    facts: {
      searchFolders: [...new Set(invocations.flatMap(({ searchFolders = [] }) => searchFolders))],
      generatedFolders: [...new Set(invocations.flatMap(({ generatedFolders = [] }) => generatedFolders))],
      unknownAttributes: [...supplied.values()]
        .filter(({ value }) => value === undefined)
        .map(({ name }) => name),
      mayHaveMore: invocations.some(({ mayHaveMore }) => mayHaveMore),
      inferredAttributes: [],
    },
  };
}

/** A path in a container or on the build machine, such as `/documents/src`. */
function isOutsideRepository(value: string): boolean {
  return (
    /^\/[\w.-]+\//.test(value) &&
    (pathBelow(virtualPath(''), value) === undefined || resolveTarget('', value) === undefined)
  );
}
