import { posix } from 'node:path';
import picomatch from 'picomatch';
import type { TranscriptEntry } from '../../config/keys/transcripts.js';
import { once } from '../../core/collections.js';
import { folderOf, joinPath, pathBelow } from '../../core/paths.js';
import { extensionsOf } from '../../transcripts/list.js';
import { type CopySpec, deriveCopy } from './copy-specs.js';
import type { CopyContext, Source } from './source.js';
import { asciiDocForm } from './transcripts.js';

/** An entry of the configuration, read backwards: from a derived file to what it may have been made of. */
export interface ReverseCopyMapping {
  readonly commit: boolean;
  /** None, for a path that the entry would never write. */
  sourcesOf(path: string): readonly string[];
  derive(source: Source): Source;
}

export function createReverseMappings(
  context: CopyContext,
  copySpecs: readonly CopySpec[],
): ReverseCopyMapping[] {
  const ofCopies = copySpecs.map(
    (spec): ReverseCopyMapping => ({
      commit: spec.commit,
      sourcesOf: (path) => [spec.sourcePath(path) ?? []].flat(),
      derive: (source) => deriveCopy(context, spec, source),
    }),
  );
  const committed = context.config.transcripts.filter(({ commit }) => commit);
  return [...ofCopies, ...committed.map((entry) => ofForms(context, entry))];
}

/** Under `to`, a form no longer tells its input's folder, so each folder that the inputs may be in is tried. */
function ofForms(context: CopyContext, entry: TranscriptEntry): ReverseCopyMapping {
  const { output, asciidoc } = extensionsOf(entry);
  const tops = entry.inputs
    .map((glob) => picomatch.scan(glob))
    .map(({ base, isGlob }) => (isGlob ? base : folderOf(base)));
  const isBelowTop = (folder: string): boolean => tops.some((top) => pathBelow(top, folder) !== undefined);
  const folders = once(() => [...new Set([...tops, ...[...context.snapshot.entries.keys()].map(folderOf)])]);
  return {
    commit: true,
    sourcesOf(path) {
      if (!asciidoc || !path.endsWith(asciidoc)) return [];
      const own = folderOf(path);
      const tried = entry.to === undefined ? [own] : entry.to === own ? folders() : [];
      return tried
        .filter(isBelowTop)
        .map((folder) => joinPath(folder, posix.basename(path, asciidoc) + output));
    },
    derive: (recording) => asciiDocForm(context, entry, recording),
  };
}
