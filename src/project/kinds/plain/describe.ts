import { posix } from 'node:path';
import type { BuildFacts } from '../../../asciidoc/build-facts.js';
import type { Manual } from '../../../asciidoc/job.js';
import type { SourceSummary } from '../../../asciidoc/scan-source.js';
import { isAddress, resolveTarget, virtualPath } from '../../../asciidoc/targets.js';
import { getOrCreate, groupBy } from '../../../core/collections.js';
import { isTypoOf } from '../../../core/nearest.js';
import { folderOf, joinPath, pathBelow, relativePath, stemOf } from '../../../core/paths.js';
import { DEFAULT_FORMAT } from '../../../formats/index.js';
import {
  createFolderInferrer,
  expandAttributes,
  type FolderInferrer,
  groupByLeadingAttribute,
} from '../infer-folder.js';
import type { Repository, SuppliedAttribute } from '../kind.js';
import { type BuildMatcher, type BuildSettings, findBuildSettings } from './build-settings.js';
import { hasConfBeside } from './classify.js';
import { findReachable, type IncludeGraph } from './include-graph.js';

/** An entry of `manuals`, or just a main file. */
export type ManualEntry = Partial<Manual> & { readonly source: string };

/** Asciidoctor sets these itself, so nothing is inferred for them. */
const BUILT_IN = /^(?:docdir|docname|docfile|outdir|user-home|backend|lang|empty|blank)$/;

/** Makes manuals of main files. Attributes come from the configuration, else from the builds, else from the tree. */
export function describeManuals(
  repository: Repository,
  entries: readonly ManualEntry[],
  graph: IncludeGraph,
  builds: BuildMatcher,
): { manuals: Manual[]; supplied: SuppliedAttribute[] } {
  const { sources, config } = repository;
  const drafts = entries.map((entry) => {
    const parts = [...findReachable(graph, [entry.source])].flatMap((path) => sources.get(path) ?? []);
    const settings = findBuildSettings(
      builds,
      entry.source,
      new Set(parts.flatMap(({ references }) => references)),
    );
    const own = {
      ...sources.get(entry.source)?.defaults.attributes,
      ...config.attributes,
      ...entry.attributes,
    };
    const configured = new Set(Object.keys(own).map((name) => name.replace(/[!@]/g, '').toLowerCase()));
    const built = Object.entries(settings.attributes).filter(([name]) => !configured.has(name));
    const attributes = { ...Object.fromEntries(built), ...own };
    const open = findOpenTargets(parts, attributes);
    const misspelt = findMisspelt([...open.keys()], parts, attributes, settings.facts);
    for (const name of misspelt.keys()) open.delete(name);
    return { entry, parts, settings, attributes, configured, open, misspelt };
  });

  // Documents in one folder share their attributes, so their targets are weighed together.
  const targetsByFolder = new Map<string, string[]>();
  for (const { entry, open } of drafts) {
    for (const [name, targets] of open)
      getOrCreate(targetsByFolder, `${name} ${folderOf(entry.source)}`, () => []).push(...targets);
  }
  const inferFolder = createFolderInferrer(repository);
  const folders = new Map([...targetsByFolder].map(([key, targets]) => [key, inferFolder(targets)]));

  const supplied: SuppliedAttribute[] = [];
  const manuals = drafts.map(({ entry, parts, settings, attributes, configured, open, misspelt }): Manual => {
    const { source } = entry;
    const inferred = new Map<string, string>();
    const absentExtensions = new Map<string, string[]>();
    for (const [name, targets] of open) {
      const folder = folders.get(`${name} ${folderOf(source)}`) ?? inferFolder(targets);
      if (folder === undefined) continue;
      inferred.set(name, `${virtualPath(folder)}${targets[0]?.startsWith('/') ? '' : '/'}`);
      const extensions = findAbsentExtensions(repository, folder, targets);
      if (extensions.length > 0) absentExtensions.set(name, extensions);
    }
    if (!configured.has('imagesdir')) {
      const folder = inferImagesFolder(repository, source, parts, settings, inferFolder);
      if (folder !== undefined) inferred.set('imagesdir', relativePath(folderOf(source), folder));
    }
    supplied.push(
      ...settings.supplied.filter(({ name }) => !configured.has(name) && !inferred.has(name)),
      ...Array.from(inferred, ([name, value]) => ({ name, value, from: undefined })),
    );

    const facts: BuildFacts = {
      ...settings.facts,
      unknownAttributes: settings.facts.unknownAttributes.filter((name) => !configured.has(name)),
      inferredAttributes: [...inferred.keys()],
      ...(absentExtensions.size > 0 && { absentExtensions: Object.fromEntries(absentExtensions) }),
      ...(misspelt.size > 0 && { misspeltAttributes: Object.fromEntries(misspelt) }),
    };
    const dialect = entry.dialect ?? detectDialect(repository, source);
    return {
      source,
      to: entry.to ?? folderOf(source),
      formats: [...new Set(entry.formats ?? sources.get(source)?.defaults.formats ?? [DEFAULT_FORMAT.name])],
      attributes: {
        ...attributes,
        ...Object.fromEntries(inferred),
      },
      commit: entry.commit ?? false,
      ...(dialect && { dialect }),
      ...(entry.status && { status: entry.status }),
      ...(Object.values(facts).some((fact) => (Array.isArray(fact) ? fact.length > 0 : fact)) && {
        build: facts,
      }),
    };
  });
  return { manuals, supplied };
}

/** The targets that start with an attribute that nothing sets, by that attribute. */
function findOpenTargets(
  parts: readonly SourceSummary[],
  attributes: Manual['attributes'],
): Map<string, string[]> {
  const written = parts.flatMap(({ includes, images }) => [
    ...includes.map(({ target }) => target),
    ...images,
  ]);
  const targets = written.filter((target) => target.startsWith('{'));
  if (targets.length === 0) return new Map();
  const values = new Map(parts.toReversed().flatMap(({ definitions }) => Object.entries(definitions)));
  for (const [name, value] of Object.entries(attributes))
    values.set(name.replace(/[!@]/g, '').toLowerCase(), value?.replace(/@$/, '') ?? '');
  const groups = groupByLeadingAttribute(
    targets.map((target) => expandAttributes(target, (name) => values.get(name))),
  );
  return new Map([...groups].filter(([name]) => !BUILT_IN.test(name) && name !== 'imagesdir'));
}

/** The extensions of which no target exists. A single missing target is a fault, unless it lies outside the folder. */
function findAbsentExtensions(
  { snapshot, copies }: Repository,
  folder: string,
  targets: readonly string[],
): string[] {
  const exists = (target: string): boolean => {
    const path = resolveTarget(folder, `./${target}`) ?? '';
    return snapshot.entries.has(path) || copies.byPath.has(path);
  };
  return [...groupBy(new Set(targets), (target) => posix.extname(target))]
    .filter(([, some]) => (some.length > 1 || some[0]?.includes('../')) && !some.some(exists))
    .map(([extension]) => extension);
}

/** An undefined attribute that is one slip of the keyboard from a defined one is a fault, and nothing to infer. */
function findMisspelt(
  names: readonly string[],
  parts: readonly SourceSummary[],
  attributes: Manual['attributes'],
  { unknownAttributes, mayHaveMore }: BuildFacts,
): Map<string, string> {
  const defined = [
    ...Object.keys(attributes),
    ...unknownAttributes,
    ...parts.flatMap(({ definitions }) => Object.keys(definitions)),
  ];
  return new Map(
    names.flatMap((name) => {
      const meant =
        mayHaveMore || unknownAttributes.includes(name)
          ? undefined
          : defined.find((other) => isTypoOf(name, other));
      return meant === undefined ? [] : [[name, meant] as const];
    }),
  );
}

/** Where no image is where the document says, and one folder has them, the build sets `imagesdir` or copies them. */
function inferImagesFolder(
  { snapshot }: Repository,
  source: string,
  parts: readonly SourceSummary[],
  { attributes, facts }: BuildSettings,
  inferFolder: FolderInferrer,
): string | undefined {
  const hasBuild = facts.generatedFolders.length > 0;
  const own = new Set(parts.flatMap(({ definitions }) => definitions.imagesdir ?? []));
  const [written = attributes.imagesdir?.replace(/@$/, '') ?? ''] = own;
  // GitHub shows a README with no build at all, and only Maven and Gradle copy images about.
  if (
    /^readme/i.test(stemOf(source)) ||
    own.size > 1 ||
    /[{:]/.test(written) ||
    ((own.size > 0 || written) && !hasBuild)
  )
    return undefined;
  const images = [...new Set(parts.flatMap((part) => part.images))].filter(
    (image) => !isAddress(image) && !/^\/|\{/.test(image),
  );
  const folders = [folderOf(source), ...facts.searchFolders];
  const isInPlace = (image: string): boolean =>
    folders.some((folder) => snapshot.entries.has(resolveTarget(folder, joinPath(written, image)) ?? ''));
  const least = hasBuild || facts.unknownAttributes.includes('imagesdir') ? 1 : 2;
  return images.length >= least && !images.some(isInPlace) ? inferFolder(images) : undefined;
}

function detectDialect(repository: Repository, source: string): Manual['dialect'] {
  const title = repository.sources.get(source)?.title;
  const hasAsciidoctorBuild = repository.builds.asciidoctorFolders.some(
    (folder) => pathBelow(folder, source) !== undefined,
  );
  const isOld = title === 'underlined' || title === 'roughly-underlined';
  return hasConfBeside(repository, source) || (isOld && !hasAsciidoctorBuild) ? 'asciidoc-py' : undefined;
}
