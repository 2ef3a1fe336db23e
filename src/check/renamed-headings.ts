import type { ManualAnalysis } from '../asciidoc/analyze.js';
import { unresolvedSince } from '../asciidoc/inspect/unresolved.js';
import type { Anchor } from '../asciidoc/inspect/xrefs.js';
import type { Finding } from '../core/finding.js';
import { folderOf } from '../core/paths.js';
import type { Comparison } from './comparison.js';
import { documentOf, manualHolding } from './cross-document-xrefs.js';
import { manualPairs, sectionPairs } from './pairs.js';

/** Where a reference is dead because this change renamed its heading, says so, and offers the new name. */
export async function withRenamedHeadings(
  comparison: Comparison,
  findings: readonly Finding[],
): Promise<readonly Finding[]> {
  if (!findings.some(({ rule }) => rule === 'xref-unresolved')) return findings;
  const { head, base } = comparison;
  const renamedIn = new Map<string, Map<string, Anchor>>();
  for (const { before, after } of await manualPairs(comparison)) {
    if (before && after)
      renamedIn.set(
        after.source,
        renamedHeadings((await base.analyze(before)).value, (await head.analyze(after)).value),
      );
  }

  const better = new Map<string, Finding>();
  const keyOf = ({ rule, path, line, column, subject }: Finding): string =>
    JSON.stringify([rule, path, line, column, subject]);
  for (const manual of await head.manuals()) {
    for (const xref of (await head.analyze(manual)).value?.xrefs ?? []) {
      const where =
        xref.document === undefined ? undefined : await documentOf(head, folderOf(manual.source), xref);
      if (xref.document !== undefined && where === undefined) continue;
      const holder = where === undefined ? manual : await manualHolding(head, where);
      const renamed = renamedIn.get(holder.source)?.get(xref.name ?? '');
      const finding = renamed && unresolvedSince(xref, where, renamed);
      if (finding) better.set(keyOf(finding), finding);
    }
  }
  return findings.map((finding) => ({
    ...finding,
    ...better.get(keyOf(finding)),
    severity: finding.severity,
  }));
}

/** What each heading is now, by the id and by the titles that it had. */
function renamedHeadings(
  before: ManualAnalysis | undefined,
  after: ManualAnalysis | undefined,
): Map<string, Anchor> {
  const titles = (proof: ManualAnalysis | undefined): Map<string | undefined, string | undefined> =>
    new Map(proof?.anchors.map(({ id, title }) => [id, title]));
  const [oldTitles, newTitles] = [titles(before), titles(after)];
  const renamed = new Map<string, Anchor>();
  for (const { before: old, after: now } of sectionPairs(before, after).toReversed()) {
    if (!old?.id || !now?.id) continue;
    const anchor = { id: now.id, title: newTitles.get(now.id) ?? now.title };
    for (const name of [old.id, old.title, oldTitles.get(old.id) ?? old.title]) renamed.set(name, anchor);
  }
  return renamed;
}
