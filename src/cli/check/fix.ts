import { findEarlierCopies } from '../../build/earlier-copies.js';
import { type PlannedWrites, writeSafely } from '../../build/write-policy.js';
import { check } from '../../check/check.js';
import { type FixPlan, planFixes, type Refusal } from '../../check/fixes.js';
import type { Finding } from '../../core/finding.js';
import { count } from '../../core/words.js';
import { readOnDisk, statOnDisk } from '../../git/disk.js';
import { filterOf } from '../../git/filters.js';
import { openPendingCommit } from '../../hook/commit.js';
import { saveHandEdits } from '../../hook/hand-edits.js';
import { stageWrites } from '../../hook/stage.js';
import { idAt } from '../../project/copies/orphans.js';
import type { Project } from '../../project/project.js';
import type { Workspace } from '../../project/workspace.js';
import { printLines, tell } from '../../report/terminal/output.js';
import { withLf } from '../../text/lines.js';

interface Sides {
  readonly head: Project;
  readonly base?: Project;
}

interface AppliedFixes extends FixPlan {
  /** Where the files that were replaced are saved. */
  readonly notes: readonly string[];
}

/** One fix can uncover another: white space is safe to fix only once the file's encoding is. */
const MAX_ROUNDS = 4;

/** More files that were left than this are counted, and not listed. */
const MAX_REFUSALS = 20;

/**
 * Applies fixes until none is left, says what it did, and returns the projects as they are afterwards. `canPrint`
 * says that stdout is for people, and not for a program that parses it.
 */
export async function fixAll(
  context: Workspace,
  open: () => Promise<Sides>,
  { canPrint = false }: { readonly canPrint?: boolean } = {},
): Promise<Sides> {
  let sides = await open();
  let refused: readonly Refusal[] = [];
  /** For each path that was changed, whether it was removed. */
  const touched = new Map<string, boolean>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { head, base } = sides;
    const { findings } = await check(head, { base });
    const plan = await (head.snapshot.kind === 'index' ? fixStaged : fixOnDisk)(context, head, findings);
    // An edit to a derived file is gone from the work tree, which is a warning. A fixed source keeps its edits.
    const isDerived = await head.derivedPaths();
    const isRoutine = plan.removals.length === 0 && !plan.files.some(({ path }) => isDerived(path));
    if (canPrint && isRoutine) printLines(plan.notes);
    else for (const note of plan.notes) tell(note);

    refused = plan.refused;
    if (plan.files.length + plan.removals.length === 0) break;
    for (const { path } of plan.files) touched.set(path, false);
    for (const path of plan.removals) touched.set(path, true);
    sides = await open();
  }
  const verb = sides.head.snapshot.kind === 'index' ? 'Fixed and staged' : 'Fixed';
  for (const [path, isRemoved] of touched) tell(`${isRemoved ? 'Removed' : verb} ${path}`);
  for (const line of describeRefusals(refused)) tell(line);
  return sides;
}

function describeRefusals(refused: readonly Refusal[]): string[] {
  const amounts = new Map<string, number>();
  for (const { finding, reason } of refused) {
    const why = `in ${finding.path}, since ${reason}`;
    amounts.set(why, (amounts.get(why) ?? 0) + 1);
  }
  const lines = [...amounts].map(([why, amount]) => `Did not fix ${count(amount, 'finding')} ${why}.`);
  if (lines.length <= MAX_REFUSALS) return lines;
  const rest = [...amounts.values()].slice(MAX_REFUSALS).reduce((sum, amount) => sum + amount);
  return [...lines.slice(0, MAX_REFUSALS), `Did not fix ${count(rest, 'more finding')}.`];
}

function asPlannedWrites(project: Project, { files, removals }: FixPlan): PlannedWrites {
  return { files, removals, findDerived: (old) => findEarlierCopies(project, old) };
}

async function fixOnDisk(
  { repository, root }: Workspace,
  project: Project,
  findings: readonly Finding[],
): Promise<AppliedFixes> {
  const plan = await planFixes(project, findings, (path) =>
    // A sparse checkout lacks some files of the index.
    statOnDisk(root, path) ? readOnDisk(root, path) : project.snapshot.read(path),
  );
  const { notes } = await writeSafely({ repository, root }, asPlannedWrites(project, plan));
  return { ...plan, notes };
}

/** A fix goes into the index and onto the disk alike, so a file whose two versions differ is left alone. */
async function fixStaged(
  context: Workspace,
  project: Project,
  findings: readonly Finding[],
): Promise<AppliedFixes> {
  const repository = context.needRepository('--staged');
  const isDerived = await project.derivedPaths();
  const commit = await openPendingCommit(repository, project.snapshot, context.cache);
  const sources = findings.flatMap(({ path, fix }) =>
    fix && path !== undefined && !isDerived(path) ? path : [],
  );
  const edited = new Set<string | undefined>();
  for (const path of new Set(sources)) if (await differsOnDisk(project, context.root, path)) edited.add(path);
  const isHeld = ({ path, fix }: Finding): boolean => fix !== undefined && edited.has(path);
  const plan = await planFixes(
    project,
    findings.filter((finding) => !isHeld(finding)),
  );

  const hasWrites = plan.files.length + plan.removals.length > 0;
  const notes = hasWrites ? await saveHandEdits(commit, asPlannedWrites(project, plan)) : [];
  if (hasWrites) await stageWrites(commit, plan);
  const held = findings
    .filter(isHeld)
    .map((finding) => ({ finding, reason: 'it has edits that are not staged' }));
  return { ...plan, notes, refused: [...plan.refused, ...held] };
}

/** The bytes decide, and not git, to which a file is unmodified even if a clean filter drops half of its lines. */
async function differsOnDisk({ snapshot }: Project, root: string, path: string): Promise<boolean> {
  // `planFixes` refuses a filtered file for a better reason.
  if (!snapshot.entries.has(path) || filterOf(snapshot.attributes(path))) return false;
  if (!statOnDisk(root, path)?.isFile()) return false;
  const onDisk = readOnDisk(root, path);
  const ids = await Promise.all([onDisk, withLf(onDisk)].map((bytes) => idAt(snapshot, path, bytes)));
  return !ids.some((id) => id === snapshot.entries.get(path)?.id);
}
