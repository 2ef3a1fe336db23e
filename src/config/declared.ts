import { workingTreeEncoding } from '../git/checkout.js';
import type { Snapshot } from '../git/snapshot.js';
import { once } from '../text/collections.js';
import { encodingNamed } from '../text/encodings.js';
import { globMatcher } from '../text/globs.js';
import { editorStyles, type Style } from './editorconfig.js';
import type { Config } from './schema.js';

export interface Declared {
  readonly encoding: string;
  /** What declares it, as a message names it. */
  readonly by: string;
}

/** What a repository says about how its files are written. */
export interface Conventions {
  styleOf(path: string): Promise<Style>;
  /** `onInclude` is the `encoding=` of an include directive. */
  encodingOf(path: string, onInclude?: string): Promise<Declared | undefined>;
}

export function conventionsOf(snapshot: Snapshot, config: Config): Conventions {
  const styleOf = editorStyles(snapshot);
  const configured = once(() =>
    Object.entries(config.encodings).map(([glob, encoding]) => ({ matches: globMatcher([glob]), encoding })),
  );
  const declared = (encoding: string | undefined, by: string): Declared | undefined =>
    encoding === undefined ? undefined : { encoding, by };

  return {
    styleOf,
    async encodingOf(path, onInclude) {
      // Git's own conversion comes first, since it made the very bytes that a snapshot gives.
      const known =
        declared(workingTreeEncoding(snapshot.attributes(path)), '.gitattributes') ??
        declared(onInclude, 'the include') ??
        declared(configured().findLast(({ matches }) => matches(path))?.encoding, config.origin.path);
      const charset = known ? undefined : (await styleOf(path)).charset;
      return known ?? declared(charset && encodingNamed(charset), '.editorconfig');
    },
  };
}
