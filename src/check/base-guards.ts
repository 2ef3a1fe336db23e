import type { ManualAnalysis } from '../asciidoc/analyze.js';
import type { Manual } from '../asciidoc/job.js';
import type { Config } from '../config/schema.js';
import { once } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import { type Finding, joinSentences, lineKeyOf } from '../core/finding.js';
import { CONFIG_PATH, loadConfig } from '../project/load-config.js';
import { openProject, type Project } from '../project/project.js';
import type { Comparison } from './comparison.js';

// A change must not be able to switch off its own check, neither through the configuration nor through the files
// from which Galley works out what the documents are.

/**
 * What was found in the base holds for the head. So the result still checks each of the base's documents that exists
 * and that nothing reads now, and it looks for images where the base had them, and not where they might have gone.
 */
export async function keepBaseDocuments(project: Project, base: Project): Promise<Project> {
  if (project.discoveryKey() === base.discoveryKey()) return project;
  const before = new Map((await base.documents()).map((manual) => [manual.source, manual]));
  const documents: Manual[] = [];
  for (const manual of await project.documents()) {
    documents.push(await withBaseImagesFolder(manual, before.get(manual.source), base));
    before.delete(manual.source);
  }

  const lost = [...before.values()].filter(({ source }) => project.snapshot.entries.has(source));
  const read = new Set<string>();
  for (const manual of lost.length > 0 ? documents : [])
    for (const path of (await project.analyze(manual)).texts) read.add(path);
  const all = [...documents, ...lost.filter(({ source }) => !read.has(source))];
  return { ...project, documents: async () => all };
}

async function withBaseImagesFolder(
  manual: Manual,
  before: Manual | undefined,
  base: Project,
): Promise<Manual> {
  const isInferred = ({ build }: Manual): boolean => build?.inferredAttributes.includes('imagesdir') === true;
  if (!before || !isInferred(manual) || isInferred(before)) return manual;
  if ((await base.analyze(before)).findings.some(({ rule }) => rule === 'image-missing')) return manual;
  const { imagesdir: _inferred, ...others } = manual.attributes;
  const { imagesdir } = before.attributes;
  return { ...manual, attributes: imagesdir === undefined ? others : { ...others, imagesdir } };
}

/**
 * The errors that the change introduces under the base's configuration, and that its own configuration hides.
 * A configuration that repairs one, as by naming a folder that has moved, does not hide it.
 */
export async function findHiddenErrors(
  change: Comparison,
  reported: readonly Finding[],
  findErrors: (head: Project, base: Project) => Promise<Finding[]>,
): Promise<Finding[]> {
  const { head, base, changed } = change;
  if (!changed.has(CONFIG_PATH) || head.config.origin.path !== CONFIG_PATH) return [];
  let errors: Finding[];
  let old: Config;
  try {
    const { rules, ignore } = head.config;
    old = { ...(await loadConfig(base.snapshot, { cache: base.cache })), rules, ignore };
    const renames = await change.renames();
    const manuals = old.manuals?.map((entry) => ({
      ...entry,
      source: renames.get(entry.source) ?? entry.source,
    }));
    const config = {
      ...old,
      manuals: manuals?.filter(
        ({ source }) => head.snapshot.entries.has(source) || head.copies.byPath.has(source),
      ),
    };
    errors = await findErrors(
      await openProject(head.snapshot, config, head),
      await openProject(base.snapshot, old, base),
    );
  } catch (error) {
    // A broken configuration must not block the change that repairs it.
    if (error instanceof ConfigError) return [];
    throw error;
  }

  const stillErrors = new Set(reported.filter(({ severity }) => severity === 'error').map(lineKeyOf));
  const analyses = once(async () =>
    Promise.all((await head.documents()).map(async (manual: Manual) => (await head.analyze(manual)).value)),
  );
  const hidden: Finding[] = [];
  for (const error of errors.filter((finding) => !stillErrors.has(lineKeyOf(finding)))) {
    const isFromManual =
      error.data?.manual !== undefined || error.leavesOutContent || error.data?.target !== undefined;
    const isRepaired = isFromManual
      ? (await analyses()).some((analysis) => analysis && isSoundIn(analysis, error))
      : await isRedeclared(head, old, error);
    if (
      isRepaired &&
      !reported.some((finding) => lineKeyOf(finding) === lineKeyOf(error) && finding.rule === error.rule)
    )
      continue;
    const advice = "The base's configuration reports this, and a change cannot switch off its own check.";
    hidden.push({ ...error, advice: joinSentences(error.advice, advice) });
  }
  return hidden;
}

/** Whether a manual really reads the faulty line, and gets what that line asks for. */
function isSoundIn(
  { includes, skippedIncludes, lineRanges, xrefs }: ManualAnalysis,
  { path = '', line = 0, leavesOutContent }: Finding,
): boolean {
  const isHere = (place: { readonly path: string; readonly line: number }): boolean =>
    place.path === path && place.line === line;
  if (
    skippedIncludes.some(({ directive }) => isHere(directive)) ||
    xrefs.some(({ place, file }) => file === undefined && isHere(place))
  )
    return false;
  if (includes.some(({ directive }) => isHere(directive))) return true;
  return !leavesOutContent && (lineRanges.get(path) ?? []).some(([from, to]) => from <= line && line <= to);
}

/** A file that is converted together with its declaration is sound, and so is output that is no longer committed. */
async function isRedeclared(head: Project, old: Config, { rule, path = '', fix }: Finding): Promise<boolean> {
  if (fix?.kind === 'rebuild') return true;
  if (!rule.startsWith('encoding-') || head.config.editorconfig !== old.editorconfig) return false;
  return rule !== 'encoding-garbled' && (await head.fileSettings.encodingOf(path)) !== undefined;
}
