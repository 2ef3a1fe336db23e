import { posix } from 'node:path';
import {
  type Absence,
  type Files,
  findFirst,
  type Reference,
  type Resolution,
} from '../../asciidoc/files.js';
import type { Manual } from '../../asciidoc/job.js';
import { isAddress, resolveTarget } from '../../asciidoc/targets.js';
import { ASCIIDOC_EXTENSIONS, folderOf, pathBelow, resolvePath } from '../../core/paths.js';
import type { ProjectKind } from './kind.js';

/** Files that Asciidoctor is run on one by one, and that name each other by their paths. */
export const plain: ProjectKind = {
  name: undefined,
  findDocuments: async (repository, paths) =>
    (await import('./plain/find.js')).findPlainDocuments(repository, paths),

  async resolve(files, manual, reference) {
    const paths = listCandidates(manual, reference);
    if (!paths) return { kind: 'remote' };
    const resolution = await findFirst(files, paths);
    if (resolution.kind !== 'absent') return resolution;
    return {
      kind: 'absent',
      absence: await explainAbsence(files, manual, reference, resolution.absence, paths),
    } satisfies Resolution;
  },
};

/** The paths that a reference may mean, the likeliest first. Undefined where it means nothing in the repository. */
function listCandidates(
  manual: Manual,
  { kind, target, from }: Reference,
): (string | undefined)[] | undefined {
  const searchFolders = manual.build?.searchFolders ?? [];
  if (kind === 'include') {
    // A build's base folder counts only for the main file. An included file starts from its own folder.
    const folders = [folderOf(from), ...(from === manual.source ? searchFolders : [])];
    return folders.map((folder) => resolveTarget(folder, target));
  }
  if (kind === 'xref') {
    // `xref:notes.pdf[]` names no AsciiDoc source, and `xref:module:page.adoc[]` is for Antora to resolve.
    if (!target.endsWith('.adoc') || /[:$]|^\//.test(target)) return undefined;
    const stem = target.slice(0, -'.adoc'.length);
    return ASCIIDOC_EXTENSIONS.map((extension) => resolvePath(folderOf(from), stem + extension));
  }

  const isOnSite = target.startsWith('/') && resolveTarget('', target) === undefined;
  if (isAddress(target) || isOnSite) return undefined;
  // Authors write an image's address as seen from the source or from the output, so both are tried.
  const folders = [...new Set([folderOf(manual.source), manual.to, ...searchFolders])];
  const names = [...new Set([decodePercent(target.replace(/[?#].*/, '')), target.replaceAll('%20', ' ')])];
  return folders.flatMap((folder) => names.map((name) => resolveTarget(folder, name)));
}

/** A file that is missing may be one that the build makes, or one that only an extension can find. */
async function explainAbsence(
  files: Files,
  { build, attributes }: Manual,
  { kind, target }: Reference,
  absence: Absence | undefined,
  paths: readonly (string | undefined)[],
): Promise<Absence | undefined> {
  if (absence && absence.kind !== 'missing') return absence;
  if (absence && build?.generatedFolders.some((folder) => pathBelow(folder, absence.path)))
    return { ...absence, kind: 'generated', isBuildOutput: true };
  if (kind === 'include' && /^[\w-]{2,}[:$]/.test(target))
    return {
      kind: 'unknown',
      path: target,
      cause: { kind: 'extension', name: target.replace(/(?<=[:$]).*/, '') },
    };
  if (
    kind === 'image' &&
    build?.unknownAttributes.includes('imagesdir') &&
    !build.inferredAttributes.includes('imagesdir')
  )
    return { kind: 'unknown', path: target, cause: { kind: 'attribute', name: 'imagesdir' } };
  for (const [name, extensions] of Object.entries(build?.absentExtensions ?? {})) {
    if (target.startsWith(attributes[name] ?? '') && extensions.includes(posix.extname(target)))
      return { kind: 'unknown', path: target, cause: { kind: 'attribute', name } };
  }
  for (const path of kind === 'include' ? paths.slice(1) : []) {
    const found = path === undefined ? undefined : await files.find(path);
    if (found?.kind === 'generated') return found;
  }
  return absence;
}

function decodePercent(address: string): string {
  return address.replace(/(?:%[\da-f]{2})+/gi, (codes) =>
    Buffer.from(codes.replaceAll('%', ''), 'hex').toString(),
  );
}
