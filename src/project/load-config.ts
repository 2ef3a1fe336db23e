import { readFileSync } from 'node:fs';
import { type Cache, cached, NO_CACHE } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { digest } from '../core/digest.js';
import { ConfigError, GalleyError, hasCode, LimitError, messageOf } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import type { Snapshot } from '../git/snapshot.js';
import { ANOTHER_CODE_PAGE, foreignIndex } from '../text/code-pages.js';
import { decode } from '../text/decode.js';
import { blank, positionAt } from '../text/lines.js';

export const CONFIG_PATH = '.github/galley.yml';

const MISNAMED = '.github/galley.yaml';

/** The snapshot's configuration, or that in a file on disk, or the defaults. */
export async function loadConfig(
  snapshot: Snapshot,
  { file, cache = NO_CACHE }: { readonly file?: string; readonly cache?: Cache } = {},
): Promise<Config> {
  if (file !== undefined) return loadConfigFile(file, cache);
  return (await readConfig(snapshot, cache)) ?? parseOnce(Buffer.alloc(0), CONFIG_PATH, cache);
}

export function loadConfigFile(file: string, cache: Cache = NO_CACHE): Promise<Config> {
  return parseOnce(readFromDisk(file), file, cache);
}

/** The snapshot's configuration, where it has one. */
export async function readConfig(snapshot: Snapshot, cache: Cache = NO_CACHE): Promise<Config | undefined> {
  const found = await snapshot.resolve(CONFIG_PATH);
  if (found.kind === 'file') {
    const bytes = await snapshot.read(found.entry, LIMITS.configSize).catch((error: unknown) => {
      throw error instanceof LimitError
        ? new ConfigError(CONFIG_PATH, 1, `It is too large: ${error.message}.`)
        : error;
    });
    return parseOnce(bytes, CONFIG_PATH, cache);
  }
  if (snapshot.entries.has(CONFIG_PATH))
    throw new ConfigError(CONFIG_PATH, 1, 'It is a symlink that leads to no file of this repository.');
  if (snapshot.entries.has(MISNAMED))
    throw new ConfigError(MISNAMED, 1, `Galley reads ${CONFIG_PATH}. Rename this file.`);
  return undefined;
}

/** A change is checked under the base's `rules` and `ignore`, so that it cannot switch off its own check. */
export function withBasePolicy(head: Config, base: Config | undefined): Config {
  return base ? { ...head, rules: base.rules, ignore: base.ignore } : head;
}

/** The YAML parser and the schema take longer to load than a hook takes to run, so their answer is kept. */
function parseOnce(bytes: Buffer, path: string, cache: Cache): Promise<Config> {
  const { text, encoding } = decode(bytes);
  return cached(cache, digest('config', path, text, encoding), async () => {
    if (!encoding.startsWith('utf-')) refuseCodePage(text, path);
    return (await import('./parse-config.js')).parseConfig(text, path);
  });
}

/** Nothing can declare the configuration's own encoding. A comment may be in any, since nobody reads it. */
function refuseCodePage(text: string, path: string): void {
  const index = foreignIndex(text.replace(/(?<!\S)#.*/g, blank));
  if (index < 0) return;
  const problem = `This file is not UTF-8, and ${ANOTHER_CODE_PAGE}. Save it as UTF-8.`;
  throw new ConfigError(path, positionAt(text, index).line, problem);
}

function readFromDisk(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    if (hasCode(error, 'EISDIR'))
      throw new GalleyError(`The configuration ${file} is a folder. Name a file.`);
    const reason = hasCode(error, 'ENOENT') ? 'there is no such file' : messageOf(error);
    throw new GalleyError(`Cannot read the configuration ${file}: ${reason}.`);
  }
}
