import { getOrCreate, groupBy, mapInBatches } from '../core/collections.js';
import { type Finding, identityOf } from '../core/finding.js';
import type { Project } from '../project/project.js';
import { readLines } from '../rules/support/read-lines.js';
import type { Comparison } from './comparison.js';

/** A finding, under the path that its file has now. */
interface FindingWithContext {
  readonly finding: Finding;
  readonly path: string;
  /** The line that it is on, and that line with its neighbours. */
  readonly text?: string;
  readonly context?: string;
}

type Key = (located: FindingWithContext) => readonly unknown[] | undefined;

/** Ways to tell that a finding is an old one, surest first. Each old finding answers for just one new one. */
const KEYS: readonly Key[] = [
  // It is reported once, wherever its cause first shows.
  ({ finding }) => (finding.oncePer === undefined ? undefined : [finding.oncePer]),
  ({ finding, path, context }) => [path, finding.subject, context],
  ({ finding, path, text }) => [path, finding.subject, text],

  // Its line moved to another file.
  ({ finding, text }) => (text?.trim() ? [finding.subject, text] : undefined),
  // Its line was edited, and the fault stayed.
  ({ finding, path }) => (finding.subject === undefined ? undefined : [path, finding.subject]),
  // Its file moved, and the path that it looks for moved along.
  ({ finding, path, text }) => (/^(?:include|image)-/.test(finding.rule) ? [path, text] : undefined),
];

/** The findings that the base does not have too, however their lines moved and their files were renamed. */
export async function findIntroduced(
  comparison: Comparison,
  now: readonly Finding[],
  before: readonly Finding[],
): Promise<Finding[]> {
  const { head, base, changed } = comparison;
  const withPath = (finding: Finding): FindingWithContext => ({ finding, path: finding.path ?? '' });
  let [fresh, old] = unmatched(now.map(withPath), before.map(withPath), ({ finding, path }) =>
    changed.has(path) ? undefined : [path, finding.line, finding.column, identityOf(finding)],
  );
  if (fresh.length > 0 && old.length > 0) {
    const renames = await comparison.renames();
    fresh = await withLines(head, fresh);
    old = (await withLines(base, old)).map((context) => ({
      ...context,
      path: renames.get(context.path) ?? context.path,
    }));
    for (const key of KEYS) [fresh, old] = unmatched(fresh, old, key);
  }
  return fresh.map(({ finding }) => finding);
}

function unmatched(
  fresh: readonly FindingWithContext[],
  old: readonly FindingWithContext[],
  key: Key,
): [FindingWithContext[], FindingWithContext[]] {
  const keyOf = (context: FindingWithContext): string | undefined => {
    const parts = key(context);
    return parts && JSON.stringify([context.finding.rule, ...parts]);
  };
  const waiting = groupBy(old.toReversed(), keyOf);
  const rest = fresh.filter((context) => {
    const own = keyOf(context);
    return own === undefined || !waiting.get(own)?.pop();
  });
  return [rest, [...waiting.values()].flat().reverse()];
}

async function withLines(
  project: Project,
  findings: readonly FindingWithContext[],
): Promise<FindingWithContext[]> {
  const files = new Map<string, Promise<string[]>>();
  return mapInBatches(findings, async (located) => {
    const lines = await getOrCreate(files, located.path, () => readLines(project, located.path));
    const index = (located.finding.line ?? 1) - 1;
    return {
      ...located,
      text: lines[index],
      context: lines.slice(Math.max(0, index - 1), index + 2).join('\n'),
    };
  });
}
