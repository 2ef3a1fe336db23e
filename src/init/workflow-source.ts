import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { packagePath } from '../core/package.js';

// What `galley init` writes gets committed, so it refers to Galley by an address that works on any machine.

const SCHEMA = 'config/galley.schema.json';

/** The repository on GitHub, and the commit of it, that this copy of Galley was built from. */
export interface GalleySource {
  readonly host: string;
  /** As in `OWNER/NAME`. */
  readonly repository: string;
  readonly commit: string;
}

export function readGalleySource(): GalleySource | undefined {
  const file = packagePath('dist/source.json');
  if (!existsSync(file)) return undefined;
  return (JSON.parse(readFileSync(file, 'utf8')) as GalleySource | null) ?? undefined;
}

/**
 * The comment that lets an editor complete and check the configuration `file`. It names the project's own copy
 * of the schema if Galley is a dependency, or else the copy on github.com. With neither, there is no comment.
 */
export function schemaComment(root: string, file: string, source = readGalleySource()): string[] {
  const local = join(root, 'node_modules', 'galley-bot', SCHEMA);
  const comment = (address: string): string[] => [`# yaml-language-server: $schema=${address}`];
  if (existsSync(local) && file.startsWith(root + sep))
    return comment(relative(dirname(file), local).replaceAll(sep, '/'));
  if (source?.host !== 'github.com') return [];
  return comment(`https://raw.githubusercontent.com/${source.repository}/${source.commit}/${SCHEMA}`);
}
