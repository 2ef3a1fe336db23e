import { readFileSync } from 'node:fs';
import type { RenderJob } from '../asciidoc/job.js';
import type { Config } from '../config/schema.js';
import { ConfigError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { packagePath } from '../core/package.js';

/** What highlighting needs to know of a repository. */
export interface Source extends Pick<RenderJob, 'files' | 'config'> {
  /** Called for each grammar, theme or alias that is skipped because it is invalid. */
  onFault?(fault: ConfigError): void;
}

/** Galley's own grammars and themes are JSON that its tests check, so that they load with no parser or schema. */
export function shippedFile<T>(path: string): T {
  return JSON.parse(readFileSync(packagePath(`config/${path}`), 'utf8'));
}

/**
 * The grammar or theme at `path`, which the configuration names under `key`. A fault is not thrown from here: one
 * configuration serves both sides of a comparison, and the base lacks the file that a change adds or fixes.
 */
export async function repositoryFile<T>(
  { files, config, onFault }: Source,
  key: string,
  path: string,
  parse: (text: string) => T,
): Promise<T | undefined> {
  try {
    const { text } = (await files.text(path)) ?? {};
    if (text === undefined) throw keyError(config, key, `is "${path}", but the repository has no such file.`);
    if (text.length > LIMITS.configSize)
      throw new ConfigError(path, 1, 'It is too large: the limit is 1 MiB.');
    return parse(text);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    onFault?.(error);
    return undefined;
  }
}

export function keyError({ origin }: Config, key: string, problem: string): ConfigError {
  return new ConfigError(origin.path, origin.lines.highlight ?? 1, `"highlight.${key}" ${problem}`);
}
