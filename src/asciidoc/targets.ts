import { pathBelow, resolvePath } from '../core/paths.js';

/** Where Asciidoctor believes the repository to be. It is the same on every machine, and never read from disk. */
const VIRTUAL_ROOT = '/repository';

export function virtualPath(path: string): string {
  return path ? `${VIRTUAL_ROOT}/${path}` : VIRTUAL_ROOT;
}

/** The path that a target names from a folder, or undefined where it lies outside the repository. */
export function resolveTarget(folder: string, target: string): string | undefined {
  const portable = target.replaceAll('\\', '/');
  const fromRoot = pathBelow(VIRTUAL_ROOT, portable);
  return fromRoot === undefined
    ? resolvePath(folder, portable)
    : resolvePath('', fromRoot.replace(/^\/+/, ''));
}

/** Whether a target is an address, such as `https://…` or `data:…`, and not a file. */
export function isAddress(target: string): boolean {
  return /^(?:[a-z][a-z\d.+-]+:\/\/|\/\/|data:)/i.test(target);
}
