import type { Manual } from '../asciidoc/job.js';
import { cached } from '../cache/cache.js';
import { once } from '../core/collections.js';
import { isAsciiDoc } from '../core/paths.js';
import { readBuilds } from './builds/index.js';
import { KINDS } from './kinds/index.js';
import { digestInputs, haveSameInputs } from './kinds/inputs.js';
import type { Discovery, DiscoveryContext, Repository } from './kinds/kind.js';
import { type Sources, scanFiles, scanSources } from './kinds/sources.js';

export interface ProjectDiscovery extends Discovery {
  /** Every file that is AsciiDoc, by its extension or because it is a document. */
  readonly asciiDocFiles: readonly string[];
  /** The files that a build takes where no manuals are listed, unless a parse shows that another one includes them. */
  readonly titledRoots: readonly string[];
}

/** Finds a project's documents and the manuals to build. Each answer is worked out when first asked for, and once. */
export interface Discoverer {
  /** Two projects with the same key have the same documents. */
  key(): string;
  /** Takes over the base's documents if the change cannot have altered them. Call it before the others. */
  inherit(base: DiscoveryContext & Discovered): Promise<void>;
  discover(): Promise<ProjectDiscovery>;
  manuals(): Promise<readonly Manual[]>;
  manualAt(source: string): Promise<Manual>;
}

interface Discovered {
  discoveryKey(): string;
  discover(): Promise<ProjectDiscovery>;
}

type Analyze = (
  manual: Manual,
) => Promise<{ readonly texts: readonly string[]; readonly isIncomplete: boolean }>;

export function createDiscoverer(context: DiscoveryContext, analyze: Analyze): Discoverer {
  const inputs = once(() => digestInputs(context));
  // An inherited key is stored, so that the next commit finds the same entry through this one.
  const inheritedKeyEntry = (): string => `inherited discovery ${inputs()}`;
  const ownKey = once(() => context.cache.get<string>(inheritedKeyEntry()) ?? inputs());
  let inherited: { readonly key: string; readonly discovery: ProjectDiscovery } | undefined;
  const key = (): string => inherited?.key ?? ownKey();
  const sources = once(() => scanSources(context));
  const repository = once(
    async (): Promise<Repository> => ({
      ...context,
      sources: await sources(),
      builds: await readBuilds(context),
    }),
  );
  const discover = once(
    async () =>
      inherited?.discovery ??
      cached(context.cache, `discovery ${key()}`, async () => findDocuments(await repository())),
  );
  const bySource = once(
    async () => new Map((await discover()).documents.toReversed().map((manual) => [manual.source, manual])),
  );

  /** Each file as the document that it is, or else as a manual with the given status. */
  const describe = async (paths: readonly string[], status?: Manual['status']): Promise<Manual[]> => {
    const documents = new Map(await bySource());
    const others = paths.filter((path) => !documents.has(path));
    if (others.length > 0) {
      const known = await repository();
      const withOthers = new Map([...known.sources, ...(await scanFiles(context, others))]);
      const { describeOtherFiles } = await import('./kinds/plain/find.js');
      const entries = others.map((source) => ({ source, status }));
      for (const manual of await describeOtherFiles({ ...known, sources: withOthers }, entries))
        documents.set(manual.source, manual);
    }
    return paths.flatMap((path) => documents.get(path) ?? []);
  };

  return {
    key,
    async inherit(base) {
      if (inherited || !(await haveSameInputs(context, base))) return;
      inherited = { key: base.discoveryKey(), discovery: await base.discover() };
      if (ownKey() !== inherited.key) context.cache.put(inheritedKeyEntry(), inherited.key);
    },
    discover,
    manualAt: async (source) => (await bySource()).get(source) ?? ((await describe([source]))[0] as Manual),
    manuals: once(async () => {
      const { documents, titledRoots } = await discover();
      const listed = new Set(context.config.manuals?.map(({ source }) => source));
      if (context.config.manuals) return documents.filter(({ source }) => listed.has(source));
      return selectBuilt(await describe(titledRoots, 'unpublished'), await sources(), analyze);
    }),
  };
}

async function findDocuments(repository: Repository): Promise<ProjectDiscovery> {
  let paths = [...repository.sources.keys()];
  let plainPaths = paths;
  const results: Discovery[] = [];
  for (const kind of KINDS) {
    plainPaths = paths;
    const { claimed, ...result } = await kind.findDocuments(repository, paths);
    // A file that an earlier kind has taken stays that kind's, even if the configuration lists it.
    const taken = new Set(results.flatMap(({ documents }) => documents.map(({ source }) => source)));
    results.push({ ...result, documents: result.documents.filter(({ source }) => !taken.has(source)) });
    const gone = new Set(claimed);
    paths = paths.filter((path) => !gone.has(path));
  }
  const documents = results.flatMap((result) => result.documents);
  const { findTitledRoots } = await import('./kinds/plain/built-by-default.js');
  const mainFiles = new Set(documents.map(({ source }) => source));
  const isMarkedUp = (path: string): boolean =>
    isAsciiDoc(path) || repository.sources.get(path)?.hasMarkup === true;
  return {
    documents,
    findings: [...repository.builds.findings, ...results.flatMap(({ findings }) => findings)],
    redirects: new Map(results.flatMap(({ redirects }) => [...redirects])),
    supplied: [
      ...new Map(
        results
          .flatMap(({ supplied }) => supplied)
          .map((attribute) => [JSON.stringify(attribute), attribute]),
      ).values(),
    ],
    asciiDocFiles: [...repository.sources.keys()].filter((path) => isMarkedUp(path) || mainFiles.has(path)),
    titledRoots: repository.config.manuals ? [] : findTitledRoots(repository.sources, plainPaths),
  };
}

/**
 * Leaves out the roots that another one includes through an attribute. It also leaves out a file that is no document
 * and cannot be built whole, so that a template or a test fixture stops no build that `check` passes.
 */
async function selectBuilt(roots: readonly Manual[], sources: Sources, analyze: Analyze): Promise<Manual[]> {
  const { createHiddenIncludeTest } = await import('./kinds/plain/built-by-default.js');
  const mayBeIncluded = createHiddenIncludeTest(sources);
  const doubtful = new Set(roots.filter(({ source }) => mayBeIncluded(source)));
  const dropped = new Set<string>();
  for (const manual of [...roots.filter((root) => !doubtful.has(root)), ...doubtful]) {
    if (dropped.has(manual.source) || (doubtful.size === 0 && manual.status !== 'unpublished')) continue;
    const { texts, isIncomplete } = await analyze(manual);
    if (isIncomplete && manual.status === 'unpublished') dropped.add(manual.source);
    for (const path of doubtful.size > 0 ? texts : []) if (path !== manual.source) dropped.add(path);
  }
  // A document that another one only quotes stays a manual.
  return roots.filter(({ source, status }) => !dropped.has(source) || status !== 'unpublished');
}
