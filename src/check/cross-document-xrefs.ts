import { unresolvedAmong } from '../asciidoc/inspect/unresolved.js';
import type { Xref } from '../asciidoc/inspect/xrefs.js';
import type { Manual } from '../asciidoc/job.js';
import { getOrCreate, once } from '../core/collections.js';
import { createFinding, type Finding } from '../core/finding.js';
import { didYouMean, guesserAmong } from '../core/nearest.js';
import { folderOf, isAsciiDoc, relativePath, resolvePath } from '../core/paths.js';
import { outputPath } from '../formats/outputs.js';
import { manualAt } from '../project/discover.js';
import type { Project } from '../project/project.js';

const EXTENSIONS = ['.adoc', '.asciidoc', '.asc', '.ad', '.txt'];

/** The source of the document that a reference names. Asciidoctor starts from the main file's folder. */
export async function documentOf(
  { files }: Project,
  folder: string,
  { document = '' }: Xref,
): Promise<string | undefined> {
  for (const extension of EXTENSIONS) {
    const path = resolvePath(folder, document + extension);
    if (path !== undefined && (await files.find(path)).kind === 'file') return path;
  }
  return undefined;
}

/** The manual that holds a document's ids: itself, or one that includes it. */
export async function manualHolding(project: Project, path: string): Promise<Manual> {
  const manuals = await project.manuals();
  const own = manuals.find(({ source }) => source === path);
  if (own) return own;
  for (const manual of manuals) if ((await project.analyze(manual)).texts.includes(path)) return manual;
  return manualAt(project, path);
}

/** Cross-references from a manual to other documents, which Asciidoctor does not follow. */
export async function linkFindings(
  project: Project,
  manual: Manual,
  xrefs: readonly Xref[],
): Promise<Finding[]> {
  const folder = folderOf(manual.source);
  const guess = once(() =>
    guesserAmong(
      [...project.snapshot.entries.keys()].filter(isAsciiDoc).map((path) => relativePath(folder, path)),
    ),
  );
  const judges = new Map<string, Promise<XrefValidator>>();

  const faultOf = async (xref: Xref): Promise<Finding | undefined> => {
    const { document = '', name, place } = xref;
    const say = (message: string): Finding =>
      createFinding('xref-unresolved', place, message, { subject: document });
    const path = (await documentOf(project, folder, xref)) ?? (await builtBeside(project, manual, document));
    const meant = path ?? (await documentOf(project, folderOf(place.path), xref));
    if (meant === undefined) {
      const advice = didYouMean(`${document}.adoc`, guess()) || ' Correct the reference.';
      return say(`There is no document ${document}.adoc.${advice}`);
    }
    const holder = await manualHolding(project, meant);
    const isOwn = holder.source === manual.source;
    if (path !== undefined && (!isOwn || path === manual.source))
      return (await getOrCreate(judges, path, () => judgeOfIds(project, holder, path)))(xref);
    const target = isOwn && name ? name : `${relativePath(folder, meant)}#${name ?? ''}`;
    return say(
      `This links to ${document}.html beside the manual, and no such page is built. Refer to "${target}".`,
    );
  };

  const findings: Finding[] = [];
  for (const xref of xrefs) {
    const fault = xref.document === undefined ? undefined : await faultOf(xref);
    if (fault) findings.push(fault);
  }
  return findings;
}

type XrefValidator = (xref: Xref) => Finding | undefined;

async function judgeOfIds(project: Project, holder: Manual, path: string): Promise<XrefValidator> {
  const { value, isIncomplete } = await project.analyze(holder);
  // The id may be in the part that could not be read.
  if (!value || isIncomplete) return () => undefined;
  const ids = new Set(value.anchors.map(({ id }) => id));
  const unresolved = unresolvedAmong(value.anchors, path);
  return (xref) => (xref.name && !ids.has(xref.name) ? unresolved(xref) : undefined);
}

/** Manuals from different folders can link to one another by where they are built to. */
async function builtBeside(project: Project, { to }: Manual, document: string): Promise<string | undefined> {
  const page = resolvePath(to, `${document}.html`);
  return (await project.manuals()).find((other) => outputPath(other, 'html') === page)?.source;
}
