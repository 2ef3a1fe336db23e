import { isUtf8 } from 'node:buffer';
import { check } from '../check/check.js';
import { type Comparison, compare } from '../check/comparison.js';
import { mapInBatches } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { compareText } from '../core/finding.js';
import { MIB } from '../core/limits.js';
import { isRegular } from '../git/snapshot.js';
import { decodeContent } from '../project/copies/source.js';
import { CONFIG_PATH } from '../project/load-config.js';
import type { Project } from '../project/project.js';
import { ignoredBy } from '../rules/support/ignored.js';
import { readLines } from '../rules/support/read-lines.js';
import { findSuppressions, type Suppression } from '../rules/support/suppression.js';
import { type Decoded, isBinary } from '../text/decode.js';
import { UTF_8 } from '../text/encodings.js';
import { fileDiff, proseDiff } from './diff.js';
import { withExcerpts } from './quote.js';
import { type AddedSuppression, type Report, reportOf, type SourceChange } from './report.js';

/** GitHub shows no diff of a larger file either. */
const MAX_SOURCE_SIZE = MIB;

/** Checks a project, and adds all that the comment tells about the change from its base. */
export async function gatherReport(head: Project, base?: Project): Promise<Report> {
  const report = await gatherFindings(head, base);
  if (!base) return report;
  const comparison = compare(head, base);
  return {
    ...report,
    sources: await sourceChanges(comparison),
    archive: head.config.release ? await archiveChanges(comparison) : report.archive,
    configChanged: comparison.changed.has(CONFIG_PATH),
    suppressions: await findAddedSuppressions(comparison),
  };
}

/** The findings and the changes for readers, which is all that the formats other than the comment show. */
export async function gatherFindings(head: Project, base?: Project): Promise<Report> {
  const { findings, existing, changes, coverage } = await check(head, { base });
  return {
    ...reportOf(await withExcerpts(head, findings)),
    compared: base !== undefined,
    coverage,
    existing,
    changes: changes.map(({ before, after, ...change }) => ({ ...change, diff: proseDiff(before, after) })),
  };
}

/** A comment that has only moved within its file is not new. One that no longer ends a range makes that range new. */
async function findAddedSuppressions({
  head,
  base,
  changed,
  oldPaths,
}: Comparison): Promise<AddedSuppression[]> {
  const isDerived = await head.derivedPaths();
  const paths = [...changed].filter((path) => !isDerived(path)).sort(compareText);
  const added = await mapInBatches(paths, async (path): Promise<AddedSuppression[]> => {
    const now = findSuppressions(path, await readLines(head, path));
    if (now.length === 0) return [];
    const before = findSuppressions(path, await readLines(base, (await oldPaths()).get(path) ?? path));
    const keyOf = ({ kind, rules }: Suppression, index: number, all: readonly Suppression[]): string =>
      `${kind} ${rules} ${kind === 'disable' && all.slice(index).some((later) => later.kind === 'enable')}`;
    const unmatched = before.map(keyOf);
    return now.flatMap((comment, index) => {
      const old = unmatched.indexOf(keyOf(comment, index, now));
      if (old >= 0) unmatched.splice(old, 1);
      return old >= 0 || comment.kind === 'enable' ? [] : { path, line: comment.line, rules: comment.rules };
    });
  });
  return added.flat();
}

async function sourceChanges({ head, base, changed, oldPaths }: Comparison): Promise<SourceChange[]> {
  const [isDerived, isIgnored] = [await head.derivedPaths(), ignoredBy(head.config)];
  const paths = [...changed].filter((path) => !isDerived(path) && !isIgnored(path)).sort(compareText);
  const sources = await mapInBatches(paths, async (path): Promise<SourceChange[]> => {
    const [before, after] = await Promise.all([
      versionOf(base, (await oldPaths()).get(path) ?? path),
      versionOf(head, path),
    ]);
    if (!after || !(after.isGarbled || before?.isGarbled)) return [];
    const diff = fileDiff(before?.text ?? '', after.text);
    // Plain ASCII is in every encoding at once, so a file that gains or loses its only accent is not converted.
    const isConverted = before?.hasAccents && after.hasAccents && before.encoding !== after.encoding;
    if (diff.lines.length === 0 && !isConverted) return [];
    const { encoding } = after.hasAccents ? after : (before ?? after);
    return [{ path, encoding, convertedFrom: isConverted ? before.encoding : undefined, diff }];
  });
  return sources.flat();
}

async function versionOf(
  project: Project,
  path: string,
): Promise<(Decoded & { isGarbled: boolean; hasAccents: boolean }) | undefined> {
  const { snapshot } = project;
  const entry = snapshot.entries.get(path);
  if (!entry || !isRegular(entry) || snapshot.attributes(path).binary === true) return undefined;
  try {
    // GitHub shows the blob, which under `working-tree-encoding` is UTF-8 already.
    const blob = await snapshot.readBlob(entry, MAX_SOURCE_SIZE);
    if (isBinary(blob)) return undefined;
    const isGarbled = !isUtf8(blob);
    const decoded = await decodeContent(project, path, {
      bytes: blob,
      encoding: isGarbled ? undefined : UTF_8,
    });
    return { ...decoded, isGarbled, hasAccents: isGarbled || decoded.text.length !== blob.length };
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

async function archiveChanges({ head, base }: Comparison): Promise<Report['archive']> {
  const { archivePaths } = await import('../release/listing.js');
  const [before, after] = [new Set(await archivePaths(base)), new Set(await archivePaths(head))];
  return {
    added: [...after].filter((path) => !before.has(path)),
    removed: [...before].filter((path) => !after.has(path)),
  };
}
