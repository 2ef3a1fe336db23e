import { decodeHTML } from 'entities/decode';
import { z } from 'zod';
import { groupBy } from '../../core/collections.js';
import { compareText } from '../../core/finding.js';
import { folderOf, joinPath } from '../../core/paths.js';
import { FORMATS } from '../../formats/index.js';
import { compareVersions, readVersion } from '../version.js';

/** Describes the manuals in one published folder. The front page is made from those of all the folders. */
export const CATALOG = '.galley-manuals.json';

const publishedManual = z.object({
  /** The path of its files in the folder, without their endings. */
  name: z.string(),
  title: z.string(),
  /** The path of its main file in the repository. */
  source: z.string().optional(),
  language: z.string().optional(),
  revnumber: z.string().optional(),
  date: z.string().optional(),
  /** The main file of each format, by its path in the folder. */
  outputs: z.array(z.object({ format: z.string(), path: z.string() })),
});
const catalog = z.object({ manuals: z.array(publishedManual) });

export type PublishedManual = z.output<typeof publishedManual>;

/** A manual as one folder has it. */
export interface ManualVersion extends PublishedManual {
  /** The folder's path from the front page. */
  readonly folder: string;
  /** All the files that Galley published in the folder. */
  readonly files: readonly string[];
}

export function writeCatalog(manuals: readonly PublishedManual[]): Buffer {
  return Buffer.from(`${JSON.stringify({ manuals }, undefined, 2)}\n`);
}

/**
 * The manuals among a folder's published files. A folder that an earlier release of Galley published has no
 * catalog, and anyone may have edited one, so the names of the files serve where there is no valid catalog.
 */
export async function readManuals(
  files: readonly string[],
  read: (path: string) => Promise<Buffer>,
): Promise<PublishedManual[]> {
  const listed = files.includes(CATALOG) ? parseCatalog(await read(CATALOG)) : undefined;
  const present = new Set(files);
  return (listed ?? (await inferManuals(files, read)))
    .map((manual) => ({ ...manual, outputs: manual.outputs.filter(({ path }) => present.has(path)) }))
    .filter(({ outputs }) => outputs.length > 0);
}

function parseCatalog(bytes: Buffer): PublishedManual[] | undefined {
  try {
    return catalog.safeParse(JSON.parse(String(bytes).trim())).data?.manuals;
  } catch {
    return undefined;
  }
}

async function inferManuals(
  files: readonly string[],
  read: (path: string) => Promise<Buffer>,
): Promise<PublishedManual[]> {
  const sample = { source: 'x.adoc', to: '', formats: [], attributes: {}, commit: false };
  const endings = FORMATS.flatMap(({ name, mainFile }) =>
    mainFile ? { format: name, ending: mainFile(sample).slice(1) } : [],
  ).sort((a, b) => b.ending.length - a.ending.length);
  const mainFiles = files.flatMap((path) => {
    const found = endings.find(({ ending }) => path.endsWith(ending));
    return found ? { ...found, path, name: path.slice(0, -found.ending.length) } : [];
  });
  const sites = mainFiles.filter(({ ending }) => ending.includes('/'));
  const isInSite = (path: string): boolean =>
    sites.some((site) => site.path !== path && path.startsWith(`${folderOf(site.path)}/`));

  const manuals: PublishedManual[] = [];
  for (const [name, found] of groupBy(
    mainFiles.filter(({ path }) => !isInSite(path)),
    (file) => file.name,
  )) {
    const page = found.find(({ path }) => path.endsWith('html'));
    const title = page && /<title>([^<]+)</.exec((await read(page.path)).toString('utf8', 0, 20_000))?.[1];
    const outputs = found.map(({ format, path }) => ({ format, path }));
    manuals.push({ name, title: title ? decodeHTML(title) : name, outputs });
  }
  return manuals;
}

/** The versions of each manual, newest first. Folders such as `dev` and `latest` come before the numbered ones. */
export function groupVersions(versions: readonly ManualVersion[]): ManualVersion[][] {
  const groups: ManualVersion[][] = [];
  for (const version of versions.toSorted((a, b) => compareFolders(a.folder, b.folder))) {
    const open = groups.filter((group) => group.every(({ folder }) => folder !== version.folder));
    const group =
      open.find((others) => others.some(({ source }) => source !== undefined && source === version.source)) ??
      open.find((others) => others.some((other) => isMoved(other, version)));
    if (group) group.push(version);
    else groups.push([version]);
  }
  return groups;
}

/** Whether two versions are of one manual though their sources differ, or are not known. */
function isMoved(a: ManualVersion, b: ManualVersion): boolean {
  return (
    a.name === b.name &&
    (a.title === b.title || !a.source || !b.source) &&
    (!a.language || !b.language || a.language === b.language)
  );
}

function compareFolders(a: string, b: string): number {
  const [first, second] = [readVersion(a), readVersion(b)];
  return (
    Number(Boolean(first.semver)) - Number(Boolean(second.semver)) ||
    (first.semver ? compareText(first.series, second.series) : 0) ||
    compareVersions(second, first) ||
    compareText(a, b)
  );
}

/** The folder's name is what tells versions apart. The branch's top folder has none. */
export function versionLabel({ folder, revnumber }: ManualVersion): string {
  return folder || revnumber || 'latest';
}

/** The path of the output that is best for reading in a browser. */
export function homeOf({ folder, name, outputs }: ManualVersion): string {
  const paths = outputs.map(({ path }) => path);
  const best =
    paths.find((path) => path.slice(name.length).endsWith('/index.html')) ??
    paths.find((path) => path === `${name}.html`) ??
    paths.find((path) => path.endsWith('html'));
  return joinPath(folder, best ?? paths[0] ?? '');
}
