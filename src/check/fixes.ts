import { planRefresh } from '../build/stale.js';
import { groupBy } from '../core/collections.js';
import type { Finding, Fix } from '../core/finding.js';
import { whyUnwritable } from '../core/paths.js';
import { withFiles } from '../git/patched.js';
import type { FileWrite, Writes } from '../git/write.js';
import { openProject, type Project } from '../project/project.js';
import { applyFixes } from '../text/apply-fixes.js';
import { decode, encode } from '../text/decode.js';

export interface Refusal {
  readonly finding: Finding;
  /** Continues "It was not fixed, since…". */
  readonly reason: string;
}

export interface FixPlan extends Writes {
  readonly fixed: readonly Finding[];
  readonly refused: readonly Refusal[];
}

type Read = (path: string) => Promise<Buffer> | Buffer;

/**
 * The writes that apply the findings' fixes, and that refresh the committed files derived from what they edit.
 * `read` gives a file as it is on disk, where that may differ from the snapshot's in its line ends.
 */
export async function planFixes(
  project: Project,
  findings: readonly Finding[],
  read: Read = (path) => project.snapshot.read(path),
): Promise<FixPlan> {
  const fixable = findings.filter(({ fix, path }) => fix && path !== undefined);
  const stale = fixable.filter(({ fix }) => fix?.kind === 'rebuild');
  const edits: FileWrite[] = [];
  const refused: Refusal[] = [];
  for (const [path = '', own] of groupBy(
    fixable.filter(({ fix }) => fix?.kind !== 'rebuild'),
    (finding) => finding.path,
  )) {
    const result = await fixFile(project, path, own, read);
    if (result.bytes) edits.push({ path, bytes: result.bytes });
    for (const refusal of result.refused) refused.push(refusal);
  }

  const derived = await refreshAfter(project, edits, new Set(stale.map(({ path }) => path)));
  const failed = new Set(refused.map(({ finding }) => finding));
  return {
    files: [...edits, ...derived.files],
    removals: derived.removals,
    fixed: fixable.filter((finding) => !failed.has(finding)),
    refused,
  };
}

async function fixFile(
  project: Project,
  path: string,
  findings: readonly Finding[],
  read: Read,
): Promise<{ bytes?: Buffer; refused: Refusal[] }> {
  const refuse = (some: readonly Finding[], reason: string): Refusal[] =>
    some.map((finding) => ({ finding, reason }));
  if (!project.snapshot.entries.has(path) || project.copies.byPath.has(path))
    return { refused: refuse(findings, 'the file is generated') };
  const unwritable = whyUnwritable(path);
  if (unwritable) return { refused: refuse(findings, `its path ${unwritable}, where Galley never writes`) };
  const original = await read(path);
  const recode = findings.map(({ fix }) => fix).find((fix) => fix?.kind === 'recode');
  const file = decode(original, recode?.to ?? (await project.fileSettings.encodingOf(path))?.encoding);
  if (!recode && !encode(file)?.equals(original))
    return { refused: refuse(findings, "the file's encoding must be mended first") };

  const inStrings = await insideStrings(project, path, file.text, findings);
  const { bytes, skipped } = applyFixes(
    file,
    findings.flatMap((finding): Fix | [] => (inStrings.has(finding) ? [] : (finding.fix ?? []))),
  );
  if (!bytes) return { refused: refuse(findings, "the file's encoding cannot hold the result") };
  const missed = new Set<Fix | undefined>(skipped);
  return {
    bytes: bytes.equals(original) ? undefined : bytes,
    refused: [
      ...refuse([...inStrings], 'the white space is part of a string'),
      ...refuse(
        findings.filter(({ fix }) => missed.has(fix)),
        'its line is not as it was when it was checked',
      ),
    ],
  };
}

/** The findings about white space that belongs to a string literal or a here-document. */
async function insideStrings(
  { files, config }: Project,
  path: string,
  text: string,
  findings: readonly Finding[],
): Promise<Set<Finding>> {
  const offsets: Partial<Record<string, number>> = { 'indent-style': 0, 'trailing-whitespace': 1 };
  const blanks = findings.filter(({ rule }) => rule in offsets);
  if (blanks.length === 0) return new Set();
  const { linesInsideStrings } = await import('../highlight/strings.js');
  const beginInside = await linesInsideStrings(path, text, files, config);
  return new Set(blanks.filter(({ rule, line = 0 }) => beginInside.has(line + (offsets[rule] ?? 0))));
}

/** What the edits make stale, and what was reported stale. Files that were stale before are not this change's. */
async function refreshAfter(
  project: Project,
  edits: readonly FileWrite[],
  reported: ReadonlySet<string | undefined>,
): Promise<Writes> {
  if (edits.length === 0 && reported.size === 0) return { files: [], removals: [] };
  const edited = await openProject(await withFiles(project.snapshot, edits), project.config, {
    cache: project.cache,
  });
  const caused = await planRefresh(edited, project);
  if (reported.size === 0) return caused;
  const wanted = new Set([...reported, ...caused.files.map(({ path }) => path)]);
  const all = await planRefresh(edited);
  return {
    files: all.files.filter(({ path }) => wanted.has(path)),
    removals: all.removals.filter((path) => wanted.has(path)),
  };
}
