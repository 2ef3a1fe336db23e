import { once } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { workingTreeEncoding } from '../git/checkout.js';
import type { Snapshot } from '../git/snapshot.js';
import { encodingNamed } from '../text/encodings.js';
import { editorStyles, type Style } from './editorconfig.js';
import type { Config } from './schema.js';

export interface DeclaredEncoding {
  readonly encoding: string;
  /** What declares it, as a message names it. */
  readonly by: string;
  /** The file's own declaration, where an include's contradicts it. */
  readonly overrules?: DeclaredEncoding;
}

/** What a repository says about how its files are written. */
export interface FileSettings {
  styleOf(path: string): Promise<Style>;
  /** `onInclude` is the `encoding=` of an include directive. */
  encodingOf(path: string, onInclude?: string): Promise<DeclaredEncoding | undefined>;
}

export function openFileSettings(snapshot: Snapshot, config: Config): FileSettings {
  const styleOf = editorStyles(snapshot);
  const configured = once(() =>
    Object.entries(config.encodings).map(([glob, encoding]) => ({ matches: globMatcher([glob]), encoding })),
  );
  const declared = (encoding: string | undefined, by: string): DeclaredEncoding | undefined =>
    encoding === undefined ? undefined : { encoding, by };
  const byEditorConfig = async (path: string): Promise<DeclaredEncoding | undefined> => {
    const { charset } = await styleOf(path);
    return declared(charset && encodingNamed(charset), '.editorconfig');
  };

  return {
    styleOf,
    async encodingOf(path, onInclude) {
      // Git's own conversion comes first, since it made the very bytes that a snapshot gives.
      const byGit = declared(workingTreeEncoding(snapshot.attributes(path)), '.gitattributes');
      if (byGit) return byGit;
      const own =
        declared(configured().findLast(({ matches }) => matches(path))?.encoding, config.origin.path) ??
        (await byEditorConfig(path));
      if (onInclude === undefined) return own;
      return {
        encoding: onInclude,
        by: 'the include',
        overrules: own?.encoding === onInclude ? undefined : own,
      };
    },
  };
}
