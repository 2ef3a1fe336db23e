import { ConfigError } from '../../core/errors.js';
import { whyUnwritable } from '../../core/paths.js';
import { blobId } from '../../git/snapshot.js';
import type { FileWrite } from '../../git/write.js';
import { listTranscripts } from '../../transcripts/list.js';
import { type CopySpec, deriveCopy } from './copy-specs.js';
import { type CopyContext, type Source, sourceOf } from './source.js';
import { asciiDocForm } from './transcripts.js';

/** A derived file that lies over the snapshot, whether or not anyone has written it. */
export interface Copy extends Source {
  readonly kind: CopySpec['kind'] | 'transcript' | 'recording';
  readonly commit: boolean;
}

export interface Copies {
  readonly byPath: ReadonlyMap<string, Copy>;
  /** Sources that get no copy, since they are symlinks that leave the repository. */
  readonly outsideSymlinks: readonly string[];
}

/** Names every copy. Nothing is read until a copy is. `generated` are the fresh outputs of `--run`. */
export async function listCopies(
  context: CopyContext,
  copySpecs: readonly CopySpec[],
  generated: readonly FileWrite[],
): Promise<Copies> {
  const { snapshot, config } = context;
  const byPath = new Map<string, Copy>();
  const outsideSymlinks: string[] = [];
  for (const { path, bytes } of generated) {
    const source = { id: blobId(bytes), origin: path, executable: false, read: async () => ({ bytes }) };
    byPath.set(path, { ...source, kind: 'recording', commit: false });
  }

  const sourceAt = async (path: string): Promise<Source | undefined> => {
    if (byPath.has(path)) return byPath.get(path);
    const found = await snapshot.resolve(path);
    if (found.kind === 'outside') outsideSymlinks.push(path);
    return found.kind === 'file' ? sourceOf(snapshot, found.entry) : undefined;
  };

  for (const transcript of listTranscripts(snapshot, config)) {
    const { recording, asciidoc, entry } = transcript;
    // A git-ignored recording is on one machine only, and the hook, the App and the command line must agree.
    const isRecorded = snapshot.entries.has(recording) || byPath.has(recording);
    const source = asciidoc && isRecorded ? await sourceAt(recording) : undefined;
    if (!asciidoc || !source) continue;
    byPath.set(asciidoc, {
      ...asciiDocForm(context, entry, source),
      kind: 'transcript',
      commit: entry.commit,
    });
  }

  for (const spec of copySpecs) {
    for (const sourcePath of new Set([...snapshot.entries.keys(), ...byPath.keys()])) {
      const path = spec.copyPath(sourcePath);
      const source = path === undefined ? undefined : await sourceAt(sourcePath);
      if (path === undefined || !source) continue;
      const reason = byPath.has(path) ? 'another entry writes too' : whyUnwritable(path);
      if (reason) {
        const problem = `This entry copies ${sourcePath} to ${path}, which ${reason}. Change "to" or "files".`;
        throw new ConfigError(config.origin.path, spec.line, problem);
      }
      byPath.set(path, { ...deriveCopy(context, spec, source), kind: spec.kind, commit: spec.commit });
    }
  }
  return { byPath, outsideSymlinks };
}
