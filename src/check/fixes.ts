import { planRefresh } from '../build/stale.js';
import { groupBy } from '../core/collections.js';
import type { Finding, Fix } from '../core/finding.js';
import { whyUnwritable } from '../core/paths.js';
import { describeFilter } from '../git/filters.js';
import { withFiles } from '../git/patched.js';
import type { FileWrite, Writes } from '../git/write.js';
import { loadSyntax } from '../highlight/strings.js';
import { openProject, type Project } from '../project/project.js';
import { applyFixes } from '../text/apply-fixes.js';
import { encode } from '../text/decode.js';
import { decodeFile } from '../text/decode-file.js';
import { withLineFeeds } from '../text/lines.js';
import { chooseSafeEdits } from '../text/safe-edits.js';

export interface Refusal {
  readonly finding: Finding;
  /** Continues "It was not fixed, since…". */
  readonly reason: string;
}

export interface FixPlan extends Writes {
  readonly fixed: readonly Finding[];
  readonly refused: readonly Refusal[];
}

const WHITESPACE_RULES = ['indent-style', 'trailing-whitespace', 'final-newline', 'end-of-line'];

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
  const refused = findings.flatMap((finding): Refusal | [] => {
    const reason = finding.data?.whyNoFix;
    return reason ? { finding, reason } : [];
  });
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
  const { snapshot, fileSettings } = project;
  // The blob of a filtered file is not the file: a clean filter may have dropped lines, or encrypted them.
  const filter =
    snapshot.kind === 'index' || snapshot.kind === 'commit'
      ? describeFilter(snapshot.attributes(path))
      : undefined;
  if (filter)
    return { refused: refuse(findings, `${filter}, so only "galley check --fix" in a work tree can fix it`) };

  const original = await read(path);
  const recode = findings.map(({ fix }) => fix).find((fix) => fix?.kind === 'recode');
  const file = decodeFile(path, original, recode?.to ?? (await fileSettings.encodingOf(path))?.encoding);
  if (!recode && !encode(file)?.equals(original))
    return { refused: refuse(findings, "the file's encoding must be fixed first") };

  const apply = (chosen: readonly Finding[]): ReturnType<typeof applyFixes> =>
    applyFixes(
      path,
      file,
      chosen.flatMap((finding): Fix | [] => finding.fix ?? []),
    );
  const harmful = await findHarmfulFixes(project, path, file.text, findings, (chosen) => apply(chosen).text);
  const { bytes, skipped } = apply(findings.filter((finding) => !harmful.has(finding)));
  if (!bytes) return { refused: refuse(findings, "the file's encoding cannot hold the result") };
  const missed = new Set<Fix | undefined>(skipped);
  return {
    bytes: bytes.equals(original) ? undefined : bytes,
    refused: [
      ...refuse([...harmful], 'the file would parse differently'),
      ...refuse(
        findings.filter(({ fix }) => missed.has(fix)),
        'its line is not as it was when it was checked',
      ),
    ],
  };
}

/**
 * White-space fixes that look safe one by one, but change the file's structure. In Python, for example, indentation
 * may change only if every statement stays at its depth, and that depends on which other lines are fixed with it.
 */
async function findHarmfulFixes(
  project: Project,
  path: string,
  text: string,
  findings: readonly Finding[],
  apply: (chosen: readonly Finding[]) => string,
): Promise<Set<Finding>> {
  const edits = findings.filter(({ rule }) => WHITESPACE_RULES.includes(rule));
  if (edits.length === 0) return new Set();
  const { scan } = await loadSyntax(project, path, text);
  const { structure } = scan(withLineFeeds(text));
  if (structure === undefined) return new Set();
  const keepStructure = (chosen: readonly Finding[]): boolean =>
    scan(withLineFeeds(apply(chosen))).structure === structure;
  if (keepStructure(edits)) return new Set();

  // A file that is indented half in one way and half in the other is worse than before, so a rule's fixes go together.
  const safe = new Set(
    chooseSafeEdits([...groupBy(edits, ({ rule }) => rule).values()], (groups) =>
      keepStructure(groups.flat()),
    ).flat(),
  );
  return new Set(edits.filter((finding) => !safe.has(finding)));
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
