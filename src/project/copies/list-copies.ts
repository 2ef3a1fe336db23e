import { ConfigError } from '../../core/errors.js';
import { type Finding, finding } from '../../core/finding.js';
import { whyUnwritable } from '../../core/paths.js';
import { blobId } from '../../git/snapshot.js';
import type { FileWrite } from '../../git/write.js';
import { listTranscripts } from '../../transcripts/list.js';
import { follow, type Recipe } from './copy-specs.js';
import { type Source, sourceOf, type Workshop } from './source.js';
import { asciiDocForm } from './transcripts.js';

/** A derived file that lies over the snapshot, whether or not anyone has written it. */
export interface Copy extends Source {
  readonly kind: Recipe['kind'] | 'transcript' | 'recording';
  readonly commit: boolean;
}

export interface Copies {
  readonly byPath: ReadonlyMap<string, Copy>;
  /** Sources that could not be copied. */
  readonly findings: readonly Finding[];
}

/** Names every copy. Nothing is read until a copy is. `generated` are the fresh outputs of `--run`. */
export async function listCopies(
  workshop: Workshop,
  recipes: readonly Recipe[],
  generated: readonly FileWrite[],
): Promise<Copies> {
  const { snapshot, config } = workshop;
  const byPath = new Map<string, Copy>();
  const findings: Finding[] = [];
  for (const { path, bytes } of generated) {
    const source = { id: blobId(bytes), origin: path, executable: false, read: async () => ({ bytes }) };
    byPath.set(path, { ...source, kind: 'recording', commit: false });
  }

  const sourceAt = async (path: string): Promise<Source | undefined> => {
    if (byPath.has(path)) return byPath.get(path);
    const found = await snapshot.resolve(path);
    if (found.kind === 'outside') {
      const message =
        'This symlink leads outside the repository, so it gets no copy. Replace it, or exclude it.';
      findings.push(finding('symlink-outside', { path }, message));
    }
    return found.kind === 'file' ? sourceOf(snapshot, found.entry) : undefined;
  };

  for (const transcript of listTranscripts(snapshot, config)) {
    const { recording, asciidoc, entry } = transcript;
    // A git-ignored recording is on one machine only, and every door must give the same answer.
    const isRecorded = snapshot.entries.has(recording) || byPath.has(recording);
    const source = asciidoc && isRecorded ? await sourceAt(recording) : undefined;
    if (!asciidoc || !source) continue;
    byPath.set(asciidoc, {
      ...asciiDocForm(workshop, entry, source),
      kind: 'transcript',
      commit: entry.commit,
    });
  }

  for (const recipe of recipes) {
    for (const sourcePath of new Set([...snapshot.entries.keys(), ...byPath.keys()])) {
      const path = recipe.copyPath(sourcePath);
      const source = path === undefined ? undefined : await sourceAt(sourcePath);
      if (path === undefined || !source) continue;
      const reason = byPath.has(path) ? 'another entry writes too' : whyUnwritable(path);
      if (reason) {
        const problem = `This entry copies ${sourcePath} to ${path}, which ${reason}. Change "to" or "files".`;
        throw new ConfigError(config.origin.path, recipe.line, problem);
      }
      byPath.set(path, { ...follow(workshop, recipe, source), kind: recipe.kind, commit: recipe.commit });
    }
  }
  return { byPath, findings };
}
