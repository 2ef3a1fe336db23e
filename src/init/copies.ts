import { commonFolder, folderOf } from '../core/paths.js';
import { count } from '../core/words.js';
import { mirror } from '../project/copies/mirror.js';
import { strip } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { type CopyMapping, detectCopies, isSeparate } from './detect-copies.js';
import { isLegacy, type Suggestion, type TextFile } from './scan-files.js';
import { commented, list, scalar } from './yaml.js';

const KINDS = {
  mirrors: {
    derive: mirror,
    takes: isLegacy,
    adjective: 'UTF-8',
    folder: 'utf8',
    about: 'UTF-8 copies, for tools that read nothing else.',
  },
  stripped: {
    derive: strip,
    takes: ({ hasMarkers }: TextFile): boolean => hasMarkers,
    adjective: 'stripped',
    folder: 'dist',
    about: 'Copies without their tag:: and end:: lines.',
  },
};

/**
 * Entries for the copies that the repository keeps. `commit: true` lets the hook overwrite files, so an entry
 * that would change any is left commented out. Where there are none, it gives an example.
 */
export async function suggestCopies(
  project: Project,
  files: readonly TextFile[],
  key: keyof typeof KINDS,
): Promise<Suggestion & { readonly folders: readonly string[] }> {
  const { derive, takes, adjective, folder, about } = KINDS[key];
  const sources = files.filter(takes).map(({ path }) => path);
  const routes = await detectCopies(
    project,
    sources,
    files.map(({ path }) => path),
    derive,
  );
  const found = [
    ...(key === 'stripped' && sources.length > 0
      ? [`${count(sources.length, 'source')} with tag markers`]
      : []),
    ...routes.map(({ from, to, copies, isExact }) => {
      const doubt = isExact ? '' : '; Galley would change that folder, so the entry is commented out';
      return `${count(copies, `${adjective} copy`, `${adjective} copies`)} of ${from} in ${to}${doubt}`;
    }),
  ];

  const exact = routes.filter(({ isExact }) => isExact).map(entryOf);
  const spare =
    routes.length > 0 ? routes.filter(({ isExact }) => !isExact).map(entryOf) : exampleOf(sources, folder);
  const example = spare.length > 0 ? commented([about, `${key}:`, ...spare]) : [];
  return {
    found,
    folders: routes.map(({ to }) => to),
    yaml:
      exact.length > 0
        ? [`# ${about} The hook keeps them fresh.`, `${key}:`, ...exact, ...commented(spare)]
        : example,
  };
}

function entryOf({ from, to, files, exclude }: CopyMapping): string {
  const fields = [
    `from: ${scalar(from)}`,
    `to: ${scalar(to)}`,
    `files: ${list(files)}`,
    ...(exclude.length > 0 ? [`exclude: ${list(exclude)}`] : []),
  ];
  return `  - { ${fields.join(', ')}, commit: true }`;
}

function exampleOf(sources: readonly string[], folder: string): string[] {
  const from =
    commonFolder(sources.map(folderOf)) ||
    /^[^/]+(?=\/)/.exec(sources.find((path) => /^[a-z].*\//i.test(path)) ?? '')?.[0];
  const to = `${folder}/${from}`;
  return from && isSeparate({ from, to }) ? [`  - { from: ${scalar(from)}, to: ${scalar(to)} }`] : [];
}
