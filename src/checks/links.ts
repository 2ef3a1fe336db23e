import { manualAt } from '../derived/discover.js';
import type { Project } from '../derived/project.js';
import { unresolved } from '../manuals/inspect/unresolved.js';
import type { Xref } from '../manuals/inspect/xrefs.js';
import type { Manual } from '../manuals/job.js';
import { outputPath } from '../manuals/outputs.js';
import { type Finding, finding } from '../text/finding.js';
import { didYouMean } from '../text/nearest.js';
import { folderOf, isAsciiDoc, relativePath, resolvePath } from '../text/paths.js';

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
  for (const manual of manuals) if ((await project.proof(manual)).texts.includes(path)) return manual;
  return manualAt(project, path);
}

/** Cross-references from a manual to other documents, which Asciidoctor does not follow. */
export async function linkFindings(
  project: Project,
  manual: Manual,
  xrefs: readonly Xref[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const xref of xrefs) {
    const fault = xref.document === undefined ? undefined : await faultOf(project, manual, xref);
    if (fault) findings.push(fault);
  }
  return findings;
}

async function faultOf(project: Project, manual: Manual, xref: Xref): Promise<Finding | undefined> {
  const { document = '', name, place } = xref;
  const path =
    (await documentOf(project, folderOf(manual.source), xref)) ??
    (await builtBeside(project, manual, document));
  const meant = path ?? (await documentOf(project, folderOf(place.path), xref));
  if (meant === undefined) return noDocument(project, manual, xref);
  const holder = await manualHolding(project, meant);
  if (path === undefined || (holder.source === manual.source && path !== manual.source)) {
    const isOwn = holder.source === manual.source && name;
    const target = isOwn ? name : `${relativePath(folderOf(manual.source), meant)}#${name ?? ''}`;
    const message = `This links to ${document}.html beside the manual, and no such page is built. Refer to "${target}".`;
    return finding('xref-unresolved', place, message, { subject: document });
  }
  const { value, hasHole } = await project.proof(holder);
  // The id may be in the part that could not be read.
  const isDead = name && value && !hasHole && !value.anchors.some(({ id }) => id === name);
  return isDead ? unresolved(xref, value.anchors, { where: path }) : undefined;
}

/** Manuals from different folders can link to one another by where they are built to. */
async function builtBeside(project: Project, { to }: Manual, document: string): Promise<string | undefined> {
  const page = resolvePath(to, `${document}.html`);
  return (await project.manuals()).find((other) => outputPath(other, 'html') === page)?.source;
}

function noDocument({ snapshot }: Project, { source }: Manual, { document = '', place }: Xref): Finding {
  const others = [...snapshot.entries.keys()]
    .filter(isAsciiDoc)
    .map((path) => relativePath(folderOf(source), path));
  const advice = didYouMean(`${document}.adoc`, others) || ' Correct the reference.';
  return finding('xref-unresolved', place, `There is no document ${document}.adoc.${advice}`, {
    subject: document,
  });
}
