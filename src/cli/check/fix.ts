import { uninterrupted } from '../../build/uninterrupted.js';
import { check } from '../../check/check.js';
import { type FixPlan, planFixes, type Refusal } from '../../check/fixes.js';
import type { Finding } from '../../core/finding.js';
import { count } from '../../core/words.js';
import { readOnDisk } from '../../git/disk.js';
import { applyWrites } from '../../git/write.js';
import { openPendingCommit } from '../../hook/commit.js';
import { saveHandEdits, saveHandEditsOnDisk, unstagedEdits } from '../../hook/hand-edits.js';
import { stageWrites } from '../../hook/stage.js';
import type { Project } from '../../project/project.js';
import type { Workspace } from '../../project/workspace.js';
import { tell } from '../../report/terminal/output.js';

interface Sides {
  readonly head: Project;
  readonly base?: Project;
}

/** One fix can uncover another: white space is safe to mend only once the file's encoding is. */
const MAX_ROUNDS = 4;

/** Applies fixes until none is left, says what it did, and returns the projects as they are afterwards. */
export async function fixAll(context: Workspace, open: () => Promise<Sides>): Promise<Sides> {
  let sides = await open();
  let refused: readonly Refusal[] = [];
  /** For each path that was changed, whether it was removed. */
  const touched = new Map<string, boolean>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { head, base } = sides;
    const { findings } = await check(head, { base });
    const plan = await (head.snapshot.kind === 'index' ? fixStaged : fixOnDisk)(context, head, findings);
    refused = plan.refused;
    if (plan.files.length + plan.removals.length === 0) break;
    for (const { path } of plan.files) touched.set(path, false);
    for (const path of plan.removals) touched.set(path, true);
    sides = await open();
  }
  const verb = sides.head.snapshot.kind === 'index' ? 'Fixed and staged' : 'Fixed';
  for (const [path, isRemoved] of touched) tell(`${isRemoved ? 'Removed' : verb} ${path}`);
  const reasons = new Map<string, number>();
  for (const { finding, reason } of refused) {
    const why = `in ${finding.path}, since ${reason}`;
    reasons.set(why, (reasons.get(why) ?? 0) + 1);
  }
  for (const [why, amount] of reasons) tell(`Did not fix ${count(amount, 'finding')} ${why}.`);
  return sides;
}

async function fixOnDisk(
  { repository, root, cache }: Workspace,
  project: Project,
  findings: readonly Finding[],
): Promise<FixPlan> {
  const plan = await planFixes(project, findings, (path) => readOnDisk(root, path));
  const isDerived = await project.derivedPaths();
  const derived = { ...plan, files: plan.files.filter(({ path }) => isDerived(path)) };
  const notes = repository
    ? await saveHandEditsOnDisk({ repository, root, cache }, project.snapshot, derived)
    : [];
  for (const note of notes) tell(note);
  await uninterrupted(() => applyWrites(root, plan));
  return plan;
}

/** A fix goes into the index and onto the disk alike, so a file whose two versions differ is left alone. */
async function fixStaged(
  context: Workspace,
  project: Project,
  findings: readonly Finding[],
): Promise<FixPlan> {
  const repository = context.needRepository('--staged');
  const isDerived = await project.derivedPaths();
  const commit = await openPendingCommit(repository, project.snapshot, context.cache);
  const sources = findings.flatMap(({ path, fix }) =>
    fix && path !== undefined && !isDerived(path) ? path : [],
  );
  const edited = new Set((await unstagedEdits(commit, new Set(sources))).map(({ path }) => path));
  const isHeld = ({ path = '', fix }: Finding): boolean => fix !== undefined && edited.has(path);
  const plan = await planFixes(
    project,
    findings.filter((finding) => !isHeld(finding)),
  );

  if (plan.files.length + plan.removals.length > 0) {
    const derived = { ...plan, files: plan.files.filter(({ path }) => isDerived(path)) };
    for (const note of await saveHandEdits(commit, derived)) tell(note);
    await stageWrites(commit, plan);
  }
  const held = findings
    .filter(isHeld)
    .map((finding) => ({ finding, reason: 'it has edits that are not staged' }));
  return { ...plan, refused: [...plan.refused, ...held] };
}
