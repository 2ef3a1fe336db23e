import { posix } from 'node:path';
import { folderOf, joinPath, pathBelow } from '../../../core/paths.js';

/** One version of a component: a folder with an `antora.yml`. It is plain data, and part of each page's cache key. */
export interface Component {
  readonly name: string;
  /** '' for a component without versions. Undefined where the version is the name of the branch. */
  readonly version: string | undefined;
  readonly isPrerelease: boolean;
  readonly root: string;
  /** Folders of the repository that a collector copies into the component, each with its place there. */
  readonly mounts: readonly { readonly from: string; readonly into: string }[];
  /** The places in the component that a collector fills with files that are not in the repository. '' is all of it. */
  readonly generated: readonly string[];
}

/** Where a file is in Antora's terms. */
export interface ResourceContext {
  readonly component: Component;
  readonly module: string;
  /** Its path below its family's folder. */
  readonly relative: string;
}

export interface ResourceId {
  /** Undefined where the id leaves it to the context. */
  readonly version: string | undefined;
  readonly component: string | undefined;
  readonly module: string;
  readonly family: string;
  readonly relative: string;
}

/** The folders of a module that hold each family. The second ones are from before Antora 2. */
const FAMILY_FOLDERS: ReadonlyMap<string, readonly string[]> = new Map([
  ['partial', ['partials', 'pages/_partials']],
  ['page', ['pages']],
  ['example', ['examples']],
  ['image', ['images', 'assets/images']],
  ['attachment', ['attachments', 'assets/attachments']],
]);

/** Reads `version@component:module:family$relative`, where all but the last part may be left out. */
export function parseResourceId(
  text: string,
  context: ResourceContext,
  defaultFamily: string,
): ResourceId | undefined {
  const [, version, coordinates = '', family = defaultFamily, path] =
    /^(?:([^@:$]+)@)?((?:[^@:$]*:){0,2})(?:([^@:$]+)\$)?([^:$][^@:$]*)$/.exec(text) ?? [];
  const [module, component] = coordinates.split(':').slice(0, -1).reverse();
  if (path === undefined || component === '') return undefined;
  const start = path.startsWith('./') ? folderOf(context.relative) : '';
  return {
    version: version === '_' ? '' : version,
    component,
    module: module || (component === undefined ? context.module : 'ROOT'),
    family,
    relative: posix.join('/', start, path).slice(1),
  };
}

/** The component that an id names, where the repository has it in that version. */
export function findComponent(components: readonly Component[], id: ResourceId, own: Component): Component[] {
  const named = components.filter(({ name }) => name === (id.component ?? own.name));
  const version = id.version ?? (id.component === undefined ? own.version : findLatest(named)?.version);
  // Several folders may make up one version.
  return named.filter((component) => component.version === version);
}

function findLatest(versions: readonly Component[]): Component | undefined {
  const collator = new Intl.Collator('en', { numeric: true });
  // Antora takes no version at all for the newest, then names such as "main", and then numbers.
  const rank = ({ version = 'main' }: Component): number =>
    version === '' ? 2 : Number(!/^v?\d/.test(version));
  return versions.toSorted(
    (a, b) =>
      Number(a.isPrerelease) - Number(b.isPrerelease) ||
      rank(b) - rank(a) ||
      collator.compare(b.version?.replace(/^v/, '') ?? '', a.version?.replace(/^v/, '') ?? ''),
  )[0];
}

/** The places in a component that may hold a resource. There are none for a family that Antora lacks. */
export function listPlaces({ module, family, relative }: ResourceId): string[] {
  return (FAMILY_FOLDERS.get(family) ?? []).map((folder) => `modules/${module}/${folder}/${relative}`);
}

/** The paths in the repository that a place in a component may come from. */
export function listSourcePaths({ root, mounts }: Component, place: string): string[] {
  const mounted = mounts.flatMap(({ from, into }) => {
    const below = pathBelow(into, place);
    return below === undefined ? [] : joinPath(from, below);
  });
  return [joinPath(root, place), ...mounted];
}

/** What a file of the repository is in Antora's terms, where it lies in a component. */
export function locate(
  components: readonly Component[],
  path: string,
): (ResourceContext & { readonly family?: string }) | undefined {
  const component = components
    .filter(({ root }) => pathBelow(joinPath(root, 'modules'), path))
    .sort((a, b) => b.root.length - a.root.length)[0];
  if (!component) return undefined;
  const [module = '', ...rest] = (pathBelow(joinPath(component.root, 'modules'), path) ?? '').split('/');
  const inModule = rest.join('/');
  for (const [family, folders] of FAMILY_FOLDERS) {
    const relative = folders.map((folder) => pathBelow(folder, inModule)).find(Boolean);
    if (relative) return { component, module, family, relative };
  }
  return { component, module, relative: inModule };
}
