import { decode } from '../text/decode.js';
import { foldersAbove, joinPath } from '../text/paths.js';
import { isRegular, type Snapshot } from './snapshot.js';

/** Whether the snapshot's own `.gitignore` files ignore a path. The user's private excludes do not count. */
export async function isIgnored(snapshot: Snapshot, path: string): Promise<boolean> {
  const { default: ignore } = await import('ignore');
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
  for (const folder of foldersAbove(path)) {
    const entry = snapshot.entries.get(joinPath(folder, '.gitignore'));
    if (!entry || !isRegular(entry)) continue;
    const lines = decode(await snapshot.read(entry)).text.split(/\r?\n/);
    patterns.add(folder ? lines.map((line) => fromRoot(folder, line)) : lines);
  }
  return path !== '' && patterns.ignores(path);
}

/** A line of a nested `.gitignore`, as the root's would say it. */
function fromRoot(folder: string, line: string): string {
  if (/^(?:#|\s*$)/.test(line)) return '';
  const [, negation = '', pattern = ''] = /^(!?)(.*)/.exec(line) ?? [];
  const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
  const base = folder.replace(/[*?[\\]/g, '\\$&');
  return `${negation}/${base}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}
