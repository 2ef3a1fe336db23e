import { getOrCreate, once } from '../core/collections.js';
import { foldersAbove, joinPath, pathBelow } from '../core/paths.js';
import type { Snapshot } from '../git/snapshot.js';
import { decode } from '../text/decode.js';
import { sectionMatcher } from './editorconfig-glob.js';

// The `editorconfig` package takes longer to load than the hook may run. Tests hold this reader against it.

/** The properties of one file, in lower case. One that is `unset` is absent. */
export type Style = Readonly<Record<string, string | undefined>>;

interface Section {
  readonly matcher: () => (path: string) => boolean;
  readonly properties: Record<string, string>;
}

interface EditorConfig {
  readonly folder: string;
  readonly isRoot: boolean;
  readonly sections: readonly Section[];
}

/** The style of any path, by the snapshot's own `.editorconfig` files. Each is read when it first matters. */
export function editorStyles(snapshot: Snapshot): (path: string) => Promise<Style> {
  const files = new Map<string, Promise<EditorConfig>>();
  const fileIn = async (folder: string): Promise<EditorConfig> => {
    const path = joinPath(folder, '.editorconfig');
    const isInSubmodule = foldersAbove(path).some(
      (above) => snapshot.entries.get(above)?.mode === 'submodule',
    );
    const found = snapshot.entries.has(path) || isInSubmodule ? await snapshot.resolve(path) : undefined;
    return parse(folder, found?.kind === 'file' ? decode(await snapshot.read(found.entry)).text : '');
  };

  return async (path) => {
    const above = await Promise.all(
      foldersAbove(path).map((folder) => getOrCreate(files, folder, () => fileIn(folder))),
    );
    const outermost = Math.max(
      0,
      above.findLastIndex(({ isRoot }) => isRoot),
    );
    const style: Record<string, string> = {};
    for (const { folder, sections } of above.slice(outermost)) {
      for (const { matcher, properties } of sections) {
        if (matcher()(pathBelow(folder, path) ?? '')) Object.assign(style, properties);
      }
    }
    return Object.fromEntries(Object.entries(style).filter(([, value]) => value !== 'unset'));
  };
}

function parse(folder: string, text: string): EditorConfig {
  const preamble: Record<string, string> = {};
  const sections: Section[] = [];
  for (const line of text.split(/\r\n?|\n/).map((untrimmed) => untrimmed.trim())) {
    const [, glob] = /^\[(.*)\](?:\s*[#;].*)?$/.exec(line) ?? [];
    // Older editors took a comment after a value, and none of the values that Galley reads holds a # or a ;.
    const [, name, value = ''] = /^(\w+)\s*[=:]\s*([^#;]*)/.exec(line.toLowerCase()) ?? [];
    if (glob !== undefined) sections.push({ matcher: once(() => sectionMatcher(glob)), properties: {} });
    else if (name) (sections.at(-1)?.properties ?? preamble)[name] = unquote(value.trim());
  }
  return { folder, isRoot: preamble.root === 'true', sections };
}

/** EditorConfig has no quotes, but people write them, and no value that Galley reads could mean them. */
function unquote(value: string): string {
  return value.replace(/^(["'])(.*)\1$/, '$2').trim();
}
