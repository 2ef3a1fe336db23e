import { createHash } from 'node:crypto';
import { mayBeAsciiDoc } from '../../core/paths.js';
import { isBuildFile } from '../builds/index.js';
import type { DiscoveryContext } from './kind.js';

export function isPlaybook(path: string): boolean {
  return (
    /(?:^|\/)(?:[\w-]*playbook[\w-]*|site)\.ya?ml$/.test(path) &&
    /antora|(?:^|\/)(?:docs?\/)?(?:local-)?playbook\.yml$/.test(path)
  );
}

/** Whether an edit to the file can change which documents there are, or their attributes. */
export function shapesDiscovery(path: string): boolean {
  return mayBeAsciiDoc(path) || path.endsWith('antora.yml') || isPlaybook(path) || isBuildFile(path);
}

/** A digest of all that discovery looks at: every file's name, and the content of some. */
export function digestInputs({ snapshot, copies, config, settings }: DiscoveryContext): string {
  const parts = [settings, JSON.stringify(config.manuals)];
  for (const { path, id, mode } of snapshot.entries.values())
    parts.push(mode === 'symlink' || shapesDiscovery(path) ? path + id : path);
  for (const [path, { id }] of copies.byPath) if (mayBeAsciiDoc(path)) parts.push(path + id);
  return createHash('sha1').update(parts.join('\0')).digest('hex');
}
