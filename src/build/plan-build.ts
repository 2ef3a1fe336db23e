import type { Manual } from '../asciidoc/job.js';
import type { Config } from '../config/schema.js';
import { mapInBatches } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import {
  createFinding,
  type Finding,
  type FindingWithMessage,
  sortFindings,
  withMessage,
} from '../core/finding.js';
import { didYouMean } from '../core/nearest.js';
import { isAsciiDoc, mayBeAsciiDoc } from '../core/paths.js';
import { listOnDisk } from '../git/disk.js';
import { isRegular } from '../git/snapshot.js';
import { findOrphans } from '../project/copies/orphans.js';
import { validateHighlighting } from '../project/highlighting.js';
import type { Project } from '../project/project.js';
import { applyLevels } from '../rules/support/levels.js';
import { describeUncopiedSymlink, symlinkOutside } from '../rules/symlink-outside.js';
import { type BuildOutput, buildCopy, buildManual, type DerivedFile } from './derived-files.js';
import { findDroppedPages } from './dropped-pages.js';

/** A title, after any comments and attributes. An outline's `hasTitle` would take a script's `# comment` for one. */
const TITLED = /^(?:(?:\/\/.*|[:[].*)?\n)*= \S/;

export interface BuildOptions {
  /** The main files of the manuals to build. Given, nothing else is built. */
  readonly manuals?: readonly string[];
  /** These replace each manual's own formats, and are laid over its own attributes. */
  readonly formats?: readonly string[];
  readonly attributes?: Manual['attributes'];
  readonly standalone?: boolean;
  onProgress?(step: {
    readonly manual: string;
    readonly format: string;
    readonly done: number;
    readonly total: number;
  }): void;
}

export interface BuildPlan extends BuildOutput {
  readonly findings: readonly FindingWithMessage[];
  /** Copies and pages in the snapshot, or git-ignored beside it, whose source is gone. */
  readonly removals: readonly string[];
}

/** Every derived file, in memory. The findings are at their configured levels. */
export async function planBuild(project: Project, options: BuildOptions = {}): Promise<BuildPlan> {
  await validateHighlighting(project);
  const { copies, config } = project;
  const isWhole = options.manuals === undefined;
  const steps = (await chosenManuals(project, options.manuals)).flatMap((own) => {
    // A site links to the PDF and the EPUB that are built with it. A committed one must not depend on a flag.
    const site = options.formats && !own.commit ? { site: { ...own.site, formats: options.formats } } : {};
    const manual = { ...own, ...site, attributes: { ...own.attributes, ...options.attributes } };
    return (options.formats ?? own.formats).map((format) => ({ manual, format }));
  });

  // Only `galley transcripts update` writes a recording. One that `--run` has made just serves the manuals.
  const written = isWhole ? [...copies.byPath].filter(([, { kind }]) => kind !== 'recording') : [];
  const made = await mapInBatches(written, ([path, copy]) => buildCopy(project, path, copy));
  const pages: string[] = [];
  project.expect(steps.map((step) => ({ ...step, standalone: options.standalone })));
  for (const [done, { manual, format }] of steps.entries()) {
    options.onProgress?.({ manual: manual.source, format, done, total: steps.length });
    const built = await buildManual(project, manual, format, options.standalone);
    made.push(built);
    pages.push(...(await findDroppedPages(project, manual, format, built.files)));
  }
  const uncopied = copies.outsideSymlinks.map((path) =>
    createFinding(symlinkOutside, describeUncopiedSymlink(path)),
  );
  const findings = [...(isWhole ? uncopied : []), ...made.flatMap((output) => output.findings)];
  return {
    files: withoutRepeats(made.flatMap(({ files }) => files)),
    removals: [...(isWhole ? await leftovers(project) : []), ...pages],
    linked: [...new Set(made.flatMap(({ linked }) => linked))],
    findings: applyBuildLevels(config, findings).map(withMessage),
  };
}

/**
 * A check can trust that a git-ignored file will be made, or that Git LFS has a file. A build needs them now, so no
 * setting lowers a finding that leaves content out.
 */
function applyBuildLevels(config: Config, findings: readonly Finding[]): Finding[] {
  const isFatal = ({ leavesOutContent, rule }: Finding): boolean =>
    leavesOutContent || rule === 'include-generated';
  return sortFindings([
    ...findings.filter(isFatal).map((finding): Finding => ({ ...finding, severity: 'error' })),
    ...applyLevels(
      config,
      findings.filter((finding) => !isFatal(finding)),
    ),
  ]);
}

export async function chosenManuals(
  project: Project,
  sources: readonly string[] | undefined,
): Promise<readonly Manual[]> {
  if (!sources) return project.manuals();
  const configured = project.config.manuals ? await project.manuals() : [];
  const chosen = await mapInBatches([...new Set(sources)], async (source) => {
    const entries = configured.filter((manual) => manual.source === source);
    if (entries.length > 0) return entries;
    if (await isDocument(project, source)) return project.manualAt(source);
    const guess = didYouMean(source, [...project.snapshot.entries.keys()].filter(isAsciiDoc));
    throw new GalleyError(`There is no manual ${source}.${guess || " Name a manual's main file."}`);
  });
  return chosen.flat();
}

/** AsciiDoc also goes by other names, such as a2x's `.txt`. Any other file must show a title. */
async function isDocument({ files }: Project, path: string): Promise<boolean> {
  if ((await files.find(path)).kind !== 'file') return false;
  if (mayBeAsciiDoc(path)) return true;
  return TITLED.test((await files.text(path))?.text.slice(0, 4096) ?? '');
}

/** Two manuals may bring the same stylesheet along. They may not disagree about a file. */
export function withoutRepeats(files: readonly DerivedFile[]): DerivedFile[] {
  const byPath = new Map<string, DerivedFile>();
  for (const file of files) {
    const other = byPath.get(file.path);
    if (other && !other.bytes.equals(file.bytes))
      throw new GalleyError(
        `${other.origin} and ${file.origin} would both be built to ${file.path}. Give one another "to".`,
      );
    if (!other?.commit) byPath.set(file.path, file);
  }
  return [...byPath.values()];
}

/** A tracked leftover is removed only where its entry keeps its output in git. */
async function leftovers(project: Project): Promise<string[]> {
  const { snapshot, copySpecs, reverseMappings, copies } = project;
  const root = snapshot.findIgnored && snapshot.repository?.root;
  const ignored = (root ? copySpecs.flatMap(({ to }) => listOnDisk(root, to)) : []).filter(
    (path) => !snapshot.entries.has(path) && !copies.byPath.has(path) && project.isCopyDestination(path),
  );
  const entries = await mapInBatches(
    [...new Set(ignored)],
    async (path) => (await snapshot.findIgnored?.(path)) ?? [],
  );
  const orphans = [
    ...(await project.orphans()),
    ...(await findOrphans(snapshot, reverseMappings, entries.flat().filter(isRegular))),
  ];
  return orphans.filter((path) => !snapshot.isTracked(path) || isCommitted(project, path));
}

export function isCommitted({ reverseMappings }: Project, path: string): boolean {
  return reverseMappings.some(({ commit, sourcesOf }) => commit && sourcesOf(path).length > 0);
}
