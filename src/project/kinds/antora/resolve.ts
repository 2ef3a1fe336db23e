import {
  type Absence,
  type Files,
  findFirst,
  type Reference,
  type Resolution,
} from '../../../asciidoc/files.js';
import type { Manual } from '../../../asciidoc/job.js';
import { isAddress, resolveTarget, virtualPath } from '../../../asciidoc/targets.js';
import { folderOf, joinPath, pathBelow } from '../../../core/paths.js';
import {
  type Component,
  findComponent,
  listPlaces,
  listSourcePaths,
  locate,
  parseResourceId,
  type ResourceContext,
  type ResourceId,
} from './resource-id.js';

/** What a page's `kindData` holds. */
export interface AntoraPage {
  readonly components: readonly Component[];
  readonly context: ResourceContext;
}

export async function resolveInAntora(
  files: Files,
  manual: Manual,
  reference: Reference,
): Promise<Resolution> {
  const page = manual.kindData as AntoraPage;
  const { kind, from } = reference;
  const target = kind === 'image' ? withoutImagesFolder(manual, reference.target) : reference.target;
  const isPath = kind === 'include' ? !/[$:@]/.test(target) : target.startsWith('/');
  if (isAddress(target)) return { kind: 'remote' };
  if (isPath) return resolveByPath(files, page, reference, target);
  // An include starts from the file that holds it. Links and images start from the page, even in a partial.
  const context = (kind === 'include' && locate(page.components, from)) || page.context;
  return resolveResource(files, page.components, context, target, kind === 'image' ? 'image' : 'page');
}

export async function resolveResource(
  files: Files,
  components: readonly Component[],
  context: ResourceContext,
  target: string,
  defaultFamily: string,
): Promise<Resolution> {
  const id = parseResourceId(target, context, defaultFamily);
  const places = id ? listPlaces(id) : [];
  if (!id || places.length === 0) {
    // What another component makes of a malformed id is not for Galley to say.
    const other = /^(?:[^@:$]+@)?([^@:$]+):[^@:$]*:/.exec(target)?.[1];
    if (other !== undefined && !components.some(({ name }) => name === other))
      return unknown(target, { kind: 'component', name: other });
    return { kind: 'absent', absence: { kind: 'missing', path: target } };
  }
  const holders = findComponent(components, id, context.component);
  if (holders.length === 0) {
    const name = id.component ?? context.component.name;
    const isHere = components.some((component) => component.name === name);
    return unknown(
      target,
      isHere ? { kind: 'version', name: `${id.version || '_'}@${name}` } : { kind: 'component', name },
    );
  }

  const resolution = await findFirst(
    files,
    holders.flatMap((holder) => places.flatMap((place) => listSourcePaths(holder, place))),
  );
  if (resolution.kind !== 'absent' || resolution.absence?.kind !== 'missing') return resolution;
  for (const holder of holders) {
    if (await mayBeGenerated(files, holder, id, places[0] ?? ''))
      return unknown(target, { kind: 'collector', name: holder.name });
  }
  return resolution;
}

async function resolveByPath(
  files: Files,
  { context }: AntoraPage,
  { kind, from }: Reference,
  target: string,
): Promise<Resolution> {
  const path = resolveTarget(folderOf(from), target);
  if (kind !== 'include' && path === undefined) return { kind: 'remote' };
  const resolution = await findFirst(files, [path]);
  const { root, generated, name } = context.component;
  const place = path === undefined ? undefined : pathBelow(root, path);
  const isInModule =
    place?.startsWith('modules/') && generated.some((folder) => pathBelow(folder, place) !== undefined);
  return resolution.kind === 'absent' && isInModule
    ? unknown(target, { kind: 'collector', name })
    : resolution;
}

/** A collector that does not say where its files go may make any example or partial, but seldom a page among others. */
async function mayBeGenerated(
  files: Files,
  { root, generated }: Component,
  { family }: ResourceId,
  place: string,
): Promise<boolean> {
  if (generated.some((folder) => folder !== '' && pathBelow(folder, place) !== undefined)) return true;
  if (!generated.includes('')) return false;
  return family !== 'page' || (await files.list(joinPath(root, folderOf(place)))).length === 0;
}

function unknown(path: string, cause: Absence['cause']): Resolution {
  return { kind: 'absent', absence: { kind: 'unknown', path, cause } };
}

/** Asciidoctor has put `imagesdir` in front of what the author wrote. */
function withoutImagesFolder({ attributes, source }: Manual, address: string): string {
  const written = pathBelow(attributes.imagesdir ?? '', address);
  // Dots in the target have cancelled a part of that folder, so the address is now a path from the page.
  const path =
    written ?? (address.startsWith('../') ? virtualPath(joinPath(folderOf(source), address)) : address);
  return path.replaceAll('%20', ' ');
}
