import type { Files, Reference, Resolution } from '../../asciidoc/files.js';
import type { Manual } from '../../asciidoc/job.js';
import { antora } from './antora.js';
import type { ProjectKind } from './kind.js';
import { plain } from './plain.js';

/** In the order in which they may claim files. */
export const KINDS: readonly ProjectKind[] = [antora, plain];

/** Resolves a reference as the manual's kind does. A target that still holds an attribute's name is unknown. */
export async function resolveReference(
  files: Files,
  manual: Manual,
  reference: Reference,
): Promise<Resolution> {
  const kind = KINDS.find(({ name }) => name === manual.kind) ?? plain;
  const resolution = await kind.resolve(files, manual, reference);
  const name = resolution.kind === 'absent' ? /\{([\w-]+)\}/.exec(reference.target)?.[1] : undefined;
  if (name === undefined) return resolution;
  const suggestion = manual.build?.misspeltAttributes?.[name.toLowerCase()];
  if (typeof suggestion === 'string')
    return { kind: 'absent', absence: { kind: 'missing', path: reference.target, suggestion } };
  return {
    kind: 'absent',
    absence: { kind: 'unknown', path: reference.target, cause: { kind: 'attribute', name } },
  };
}
