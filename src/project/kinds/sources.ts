import { posix } from 'node:path';
import type { SourceSummary } from '../../asciidoc/scan-source.js';
import { cachedEach } from '../../cache/cache.js';
import { LimitError } from '../../core/errors.js';
import { isAsciiDoc, mayBeAsciiDoc } from '../../core/paths.js';
import { FORMAT_NAMES } from '../../formats/index.js';
import { isRegular } from '../../git/snapshot.js';
import type { DiscoveryContext } from './kind.js';
import { whyUnpublished } from './unpublished.js';

/** The summary of each file that may be AsciiDoc, by its path. */
export type Sources = ReadonlyMap<string, SourceSummary>;

const NEVER_ASCIIDOC =
  /^(?:cmakelists|requirements.*|constraints|robots|licen[cs]e.*|copying.*|notice)\.txt$/i;

/** Whether discovery reads the file. A `.txt` file among tests or in an archive is not worth a look. */
export function isScanned(path: string): boolean {
  if (isAsciiDoc(path)) return !path.endsWith('.asciidoctorconfig.adoc');
  return mayBeAsciiDoc(path) && !NEVER_ASCIIDOC.test(posix.basename(path)) && !whyUnpublished(path);
}

/** Summarises the repository's own AsciiDoc files, and the manuals that the configuration lists. */
export function scanSources(context: DiscoveryContext): Promise<Sources> {
  const { snapshot, copies, config } = context;
  const own = [...snapshot.entries.values()]
    .filter((entry) => isScanned(entry.path) && isRegular(entry) && !copies.byPath.has(entry.path))
    .map(({ path }) => path);
  return scanFiles(context, [...new Set([...own, ...(config.manuals ?? []).map(({ source }) => source)])]);
}

export async function scanFiles(
  { cache, settings, files, snapshot, copies }: DiscoveryContext,
  paths: readonly string[],
): Promise<Sources> {
  const identify = async (path: string): Promise<{ path: string; id: string }> => {
    const entry = snapshot.entries.get(path);
    if (entry && isRegular(entry) && !copies.byPath.has(path)) return entry;
    const found = await files.find(path);
    return { path, id: found.kind === 'file' ? found.id : '' };
  };
  const summaries = await cachedEach(
    cache,
    `summaries ${settings}`,
    await Promise.all(paths.map(identify)),
    ({ path, id }) => `${id} ${path}`,
    async ({ path }) => {
      const source = await files.text(path).catch((error: unknown) => {
        // Its title is taken on trust, so that the analysis reports its size.
        if (error instanceof LimitError) return { text: '= Title' };
        throw error;
      });
      return source && (await import('../../asciidoc/scan-source.js')).scanSource(source.text, FORMAT_NAMES);
    },
  );
  return new Map(paths.flatMap((path, index) => (summaries[index] ? [[path, summaries[index]]] : [])));
}
