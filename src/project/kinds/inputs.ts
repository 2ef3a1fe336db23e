import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { type Cache, cached, NO_CACHE } from '../../cache/cache.js';
import { digest } from '../../core/digest.js';
import { mayBeAsciiDoc } from '../../core/paths.js';
import { changedPaths, isRegular } from '../../git/snapshot.js';
import { isBuildFile } from '../builds/index.js';
import { mayBePlaybook } from './antora/playbook-names.js';
import type { DiscoveryContext } from './kind.js';
import { type Sources, scanFiles } from './sources.js';

/** Whether an edit to the file can change which documents there are, or their attributes. */
export function shapesDiscovery(path: string): boolean {
  return mayBeAsciiDoc(path) || describesProject(path);
}

function describesProject(path: string): boolean {
  return path.endsWith('antora.yml') || mayBePlaybook(path) || isBuildFile(path);
}

/** A digest of all that discovery looks at: every file's name, and the content of some. */
export function digestInputs({ snapshot, copies, config, settings }: DiscoveryContext): string {
  const parts = [settings, JSON.stringify(config.manuals)];
  // A listed manual may have any extension.
  for (const { source } of config.manuals ?? []) parts.push(snapshot.entries.get(source)?.id ?? '');
  for (const { path, id, mode } of snapshot.entries.values())
    parts.push(mode === 'symlink' || shapesDiscovery(path) ? path + id : path);
  for (const [path, { id }] of copies.byPath) if (mayBeAsciiDoc(path)) parts.push(path + id);
  return createHash('sha1').update(parts.join('\0')).digest('hex');
}

/** Beyond this many edited files, comparing them costs about as much as discovery does. */
const MAX_COMPARED = 50;

/**
 * Whether discovery surely finds the same in both. Of an AsciiDoc file it sees only a summary, which an edit to the
 * prose leaves as it is.
 */
export async function haveSameInputs(head: DiscoveryContext, base: DiscoveryContext): Promise<boolean> {
  if (head.settings !== base.settings || !isDeepStrictEqual(head.config.manuals, base.config.manuals))
    return false;
  const copiesOf = ({ copies }: DiscoveryContext): string[] =>
    [...copies.byPath].flatMap(([path, { id }]) => (mayBeAsciiDoc(path) ? path + id : []));
  if (!isDeepStrictEqual(copiesOf(head), copiesOf(base))) return false;

  const changed = [...changedPaths(base.snapshot, head.snapshot)];
  const isEdited = (path: string): boolean =>
    [head, base].every(({ snapshot }) => {
      const entry = snapshot.entries.get(path);
      return entry !== undefined && isRegular(entry);
    });
  const listed = new Set(head.config.manuals?.map(({ source }) => source));
  const inputs = changed.filter((path) => shapesDiscovery(path) || listed.has(path));
  if (!changed.every(isEdited) || inputs.length > MAX_COMPARED || inputs.some(describesProject)) return false;

  if (inputs.length === 0) return true;
  // Discovery's table of summaries may hold the old versions, which only git could give otherwise.
  const table = { ...NO_CACHE, get: base.cache.get };
  return isDeepStrictEqual(await summarize(head, inputs, NO_CACHE), await summarize(base, inputs, table));
}

/** The result gets a small entry of its own, because rewriting the table takes time with the size of the repository. */
function summarize(context: DiscoveryContext, paths: readonly string[], table: Cache): Promise<Sources> {
  const key = digest(
    'summaries',
    context.settings,
    paths.map((path) => context.snapshot.entries.get(path)),
  );
  return cached(context.cache, key, () => scanFiles({ ...context, cache: table }, paths));
}
