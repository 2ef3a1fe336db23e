import { posix } from 'node:path';
import { type Files, findFirst, type Reference, type Resolution } from '../../asciidoc/files.js';
import type { Manual } from '../../asciidoc/job.js';
import type { SourceSummary } from '../../asciidoc/scan-source.js';
import { isAddress, resolveTarget } from '../../asciidoc/targets.js';
import { cachedEach } from '../../cache/cache.js';
import { LimitError } from '../../core/errors.js';
import { ASCIIDOC_EXTENSIONS, folderOf, resolvePath } from '../../core/paths.js';
import { DEFAULT_FORMAT, FORMAT_NAMES } from '../../formats/index.js';
import type { DiscoveryContext, ProjectKind } from './kind.js';

type Outlines = ReadonlyMap<string, SourceSummary | undefined>;
type Settings = Partial<Omit<Manual, 'source'>>;

/** Files that Asciidoctor is run on one by one, and that name each other by their paths. */
export const plain: ProjectKind = {
  findManuals: async (context, paths) => ({
    manuals: await findTitledRoots(context, paths),
    claimed: paths,
    findings: [],
  }),
  resolve: resolveByPath,
};

async function resolveByPath(
  files: Files,
  manual: Manual,
  { kind, target, from }: Reference,
): Promise<Resolution> {
  if (kind === 'include') return findFirst(files, [resolveTarget(folderOf(from), target)]);
  if (kind === 'xref')
    return findFirst(
      files,
      ASCIIDOC_EXTENSIONS.map((extension) => resolvePath(folderOf(from), target + extension)),
    );

  const isOnSite = target.startsWith('/') && resolveTarget('', target) === undefined;
  if (isAddress(target) || isOnSite) return { kind: 'remote' };
  // Authors write an image's address as seen from the source or from the output, so both are tried.
  const folders = [...new Set([folderOf(manual.source), manual.to])];
  const names = [...new Set([decodePercent(target.replace(/[?#].*/, '')), target.replaceAll('%20', ' ')])];
  return findFirst(
    files,
    folders.flatMap((folder) => names.map((name) => resolveTarget(folder, name))),
  );
}

function decodePercent(address: string): string {
  return address.replace(/(?:%[\da-f]{2})+/gi, (codes) =>
    Buffer.from(codes.replaceAll('%', ''), 'hex').toString(),
  );
}

/** Each AsciiDoc file that has a title and that no other includes. */
async function findTitledRoots(context: DiscoveryContext, paths: readonly string[]): Promise<Manual[]> {
  const outlines = await outlinesOf(context, paths);
  const candidates = rootsOf(outlines).map((source) => describe(context, source, outlines));

  // An attribute in a target hides which file it names. Only a parse can tell, so it is done only in doubt.
  const hidden = new Set([...outlines.values()].flatMap((outline) => outline?.hiddenIncludes ?? []));
  const isInDoubt = ({ source }: Manual): boolean => [...hidden].some((target) => mayName(target, source));
  const doubtful = candidates.filter(isInDoubt);
  if (doubtful.length === 0) return candidates;
  const parts = new Set<string>();
  for (const manual of [...candidates.filter((manual) => !doubtful.includes(manual)), ...doubtful]) {
    if (parts.has(manual.source)) continue;
    for (const path of await context.textsReadBy(manual)) if (path !== manual.source) parts.add(path);
  }
  return candidates.filter(({ source }) => !parts.has(source));
}

/** The manuals of the given main files, with the defaults for all that an entry leaves out. */
export async function describeManuals(
  context: DiscoveryContext,
  entries: readonly (Settings & { readonly source: string })[],
): Promise<Manual[]> {
  const outlines = await outlinesOf(
    context,
    entries.map(({ source }) => source),
  );
  return entries.map((entry) => describe(context, entry.source, outlines, entry));
}

/** A file as a manual with no entry of its own. */
export async function manualAt(context: DiscoveryContext, source: string): Promise<Manual> {
  return describe(context, source, await outlinesOf(context, [source]));
}

function describe(
  { config }: DiscoveryContext,
  source: string,
  outlines: Outlines,
  entry: Settings = {},
): Manual {
  const defaults = outlines.get(source)?.defaults;
  return {
    source,
    to: entry.to ?? folderOf(source),
    formats: [...new Set(entry.formats ?? defaults?.formats ?? [DEFAULT_FORMAT.name])],
    attributes: { ...defaults?.attributes, ...config.attributes, ...entry.attributes },
    commit: entry.commit ?? false,
    ...(entry.dialect && { dialect: entry.dialect }),
  };
}

async function outlinesOf(
  { cache, settings, files }: DiscoveryContext,
  paths: readonly string[],
): Promise<Outlines> {
  const found = await Promise.all(paths.map(async (path) => ({ path, file: await files.find(path) })));
  const outlines = await cachedEach(
    cache,
    `outlines ${settings}`,
    found,
    ({ path, file }) => `${file.kind === 'file' ? file.id : ''} ${path}`,
    async ({ path }) => {
      const source = await files.text(path).catch((error: unknown) => {
        // Its title is taken on trust, so that the proof reports its size.
        if (error instanceof LimitError) return { text: '= Title' };
        throw error;
      });
      return (
        source &&
        (await import('../../asciidoc/scan-source.js')).scanSource(source.text, folderOf(path), FORMAT_NAMES)
      );
    },
  );
  return new Map(paths.map((path, index) => [path, outlines[index]]));
}

/** The titled files that nothing includes. Of files that only include one another, the first stands for all. */
function rootsOf(outlines: Outlines): string[] {
  const targets = (path: string, key: 'includes' | 'headerIncludes'): readonly string[] =>
    outlines.get(path)?.[key] ?? [];
  const reach = (
    starts: readonly string[],
    key: 'includes' | 'headerIncludes',
    seen = new Set<string>(),
  ): Set<string> => {
    const fresh = new Set(starts.filter((path) => !seen.has(path)));
    for (const path of fresh) {
      seen.add(path);
      for (const target of targets(path, key)) if (!seen.has(target)) fresh.add(target);
    }
    return seen;
  };

  const paths = [...outlines.keys()];
  const included = new Set(
    paths.flatMap((path) => targets(path, 'includes').filter((target) => target !== path)),
  );
  const tops = new Set(paths.filter((path) => !included.has(path)));
  const reached = reach([...tops], 'includes');
  const hasTitle = (path: string): boolean =>
    [...reach([path], 'headerIncludes')].some((one) => outlines.get(one)?.hasTitle);
  for (const path of paths) {
    if (reached.has(path) || !hasTitle(path)) continue;
    tops.add(path);
    reach([path], 'includes', reached);
  }
  return paths.filter((path) => tops.has(path) && hasTitle(path));
}

function mayName(target: string, source: string): boolean {
  const ending = posix.basename(target).replace(/.*\}/, '');
  return posix.basename(target).includes('{') ? source.endsWith(ending) : posix.basename(source) === ending;
}
