import { isDeepStrictEqual } from 'node:util';
import type { Manual } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';
import { pathBelow } from '../core/paths.js';
import { changedPaths } from '../git/snapshot.js';
import { isSameSetup } from '../project/affected.js';
import { type IndexRow, openDocumentIndex } from '../project/document-index.js';
import type { Project } from '../project/project.js';
import type { Usage } from '../rules/support/source-file.js';
import type { AffectedDocuments } from './comparison.js';
import { findUsages } from './usage.js';

export interface Affected extends AffectedDocuments {
  /** The changed paths. */
  readonly paths: ReadonlySet<string>;
  /** Those, and the files that are used differently now. An edit to a manual can leave a tag unused elsewhere. */
  readonly files: ReadonlySet<string>;
}

/** The part of a project that a change can have affected. Undefined where that may be all of it. */
export async function findAffected(head: Project, base: Project): Promise<Affected | undefined> {
  const paths = changedPaths(base.snapshot, head.snapshot);
  const isLink = (path: string): boolean =>
    [head, base].some(({ snapshot }) => /symlink|submodule/.test(snapshot.entries.get(path)?.mode ?? ''));
  if (!isSameSetup(head, base) || [...paths].some(isLink)) return undefined;

  const changed = new Set(paths);
  for (const { copies } of [head, base])
    for (const [path, { origin }] of copies.byPath) if (paths.has(origin)) changed.add(path);
  const index = await openDocumentIndex(head);
  const isSameDiscovery = head.discoveryKey() === base.discoveryKey();
  const oldDocuments = isSameDiscovery ? [...index.keys()] : await base.documents();
  const oldDigests = isSameDiscovery ? undefined : new Set(oldDocuments.map((manual) => digest(manual)));
  const readsChanged = ({ paths: read, folders }: IndexRow): boolean =>
    read.some((path) => changed.has(path)) ||
    folders.some((folder) => [...changed].some((path) => pathBelow(folder, path)));
  const direct = new Set(
    [...index]
      .filter(([manual, row]) => readsChanged(row) || oldDigests?.has(digest(manual)) === false)
      .map(([manual]) => manual),
  );

  // A document's ids come from all its files. And a tag that one document stops quoting may be quoted by another.
  const touched = new Set([...changed, ...[...direct].flatMap((manual) => index.get(manual)?.paths ?? [])]);
  const sources = new Set([...index.keys()].map(({ source }) => source));
  const gone = oldDocuments.filter(({ source }) => !sources.has(source));
  const directSources = new Set([...direct].map(({ source }) => source));
  const oldDirect = oldDocuments.filter(({ source }) => directSources.has(source));
  const shared = new Set<string>();
  for (const [project, manuals] of [
    [head, direct],
    [base, [...gone, ...oldDirect]],
  ] as const) {
    for (const manual of manuals) {
      for (const { origin, tags } of (await project.analyze(manual)).value?.includes ?? []) {
        touched.add(origin);
        if (tags.length > 0) shared.add(origin);
      }
    }
  }
  // A fault that a document newly meets in an unchanged file is not new if another document met it before.
  const oldPlaces = await findDoubtfulPlaces(base, oldDirect);
  for (const [place, path] of await findDoubtfulPlaces(head, direct))
    if (!oldPlaces.has(place) && !changed.has(path)) shared.add(path);
  // An alias is on the page that it leads to, so a link through one that the change removes shows only as missing.
  const isDeadLink = (path: string): boolean => !isSameDiscovery && !head.snapshot.entries.has(path);
  const isRelated = ({ paths: read, links }: IndexRow): boolean =>
    links.some((path) => touched.has(path) || isDeadLink(path)) || read.some((path) => shared.has(path));
  const after: Manual[] = [...index]
    .filter(([manual, row]) => direct.has(manual) || isRelated(row))
    .map(([manual]) => manual);
  const afterSources = new Set(after.map(({ source }) => source));
  const before = oldDocuments.filter(({ source }) => afterSources.has(source) || !sources.has(source));
  const [usages, oldUsages] = [await readUsages(head, after), await readUsages(base, before)];
  const reused = [...usages.keys()].filter(
    (path) => !isDeepStrictEqual(usages.get(path), oldUsages.get(path)),
  );
  return { paths, files: new Set([...paths, ...reused]), after, before };
}

async function readUsages(project: Project, manuals: readonly Manual[]): Promise<Map<string, Usage>> {
  const results = [];
  for (const manual of manuals) results.push(await project.analyze(manual));
  return findUsages(project, results);
}

/** The path of each finding of the manuals, and of each link that is yet to be checked, by a name for its place. */
async function findDoubtfulPlaces(project: Project, manuals: Iterable<Manual>): Promise<Map<string, string>> {
  const places = new Map<string, string>();
  for (const manual of manuals) {
    const { findings, value } = await project.analyze(manual);
    for (const { rule, path, line, column } of findings)
      if (path) places.set(`${rule} ${line}:${column} ${path}`, path);
    for (const { place, file } of value?.xrefs ?? [])
      places.set(`${file} ${place.line} ${place.path}`, place.path);
  }
  return places;
}
