import { type BuildOptions, planBuild } from '../../src/build/plan-build.js';
import { type Cache, NO_CACHE } from '../../src/cache/cache.js';
import { check } from '../../src/check/check.js';
import { planFixes } from '../../src/check/fixes.js';
import type { Finding } from '../../src/core/finding.js';
import { openRepository } from '../../src/git/repository.js';
import { openBase, openCommit, openIndex } from '../../src/git/stored.js';
import { openWorkTree } from '../../src/git/work-tree.js';
import { applyWrites } from '../../src/git/write.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { createRepository, type Files, type TestRepository } from './repository.js';

// The engine, called in-process on a real repository.

export interface Which {
  ref?: string;
  staged?: boolean;
  base?: string;
  changedOnly?: boolean;
  cache?: Cache;
}

export const EVERY_SNAPSHOT: Which[] = [{}, { staged: true }, { ref: 'HEAD' }];

export async function projectOf({ root }: TestRepository, { ref, staged, cache = NO_CACHE }: Which = {}) {
  const repository = await openRepository(root);
  const snapshot = await (ref
    ? openCommit(repository, ref)
    : staged
      ? openIndex(repository)
      : openWorkTree(repository));
  return openProject(snapshot, await loadConfig(snapshot, { cache }), { cache });
}

export async function baseOf(project: Awaited<ReturnType<typeof projectOf>>, revision: string) {
  return openProject(await openBase(project.snapshot, revision), project.config, { cache: project.cache });
}

const brief = (findings: readonly Finding[]) =>
  findings.map((f) => `${f.path}:${f.line}:${f.column} ${f.rule}`);

/** The result of a check, with each finding also in brief, as `path:line:column rule`. */
export async function checkOf(repository: TestRepository, which: Which = {}) {
  const project = await projectOf(repository, which);
  const base = which.base ? await baseOf(project, which.base) : undefined;
  const result = await check(project, { base, changedOnly: which.changedOnly });
  return {
    ...result,
    project,
    brief: brief(result.findings),
    messages: result.findings.map((f) => f.message),
  };
}

export const checkFiles = (files: Files) => checkOf(createRepository(files));

/** The check of an uncommitted change to some files. */
export const checkChange = (before: Files, edits: Files) =>
  checkOf(createRepository(before).write(edits), { base: 'HEAD' });

export async function buildOf(repository: TestRepository, which: Which & BuildOptions = {}) {
  const plan = await planBuild(await projectOf(repository, which), which);
  return {
    ...plan,
    brief: brief(plan.findings),
    bytes: Object.fromEntries(plan.files.map((f) => [f.path, f.bytes])),
  };
}

/** Applies every fix to the work tree. */
export async function fixAll(repository: TestRepository, which: Which = {}) {
  const { project, findings } = await checkOf(repository, which);
  const plan = await planFixes(project, findings, repository.read);
  applyWrites(repository.root, plan);
  return plan;
}

/** What readers see of a manual, less its title: a line for each paragraph and each line of code. */
export async function textOf(repository: TestRepository, source = 'm.adoc', which: Which = {}) {
  const project = await projectOf(repository, which);
  const { value } = await project.analyze(
    (await project.manuals()).find((manual) => manual.source === source)!,
  );
  return value!.sections.flatMap(({ text }) => text.split('\n')).slice(1);
}

/** A manual that quotes a file in a listing. The include stands on line 4. */
export const quoting = (target: string, attributes = '') =>
  `= M\n\n----\ninclude::${target}[${attributes}]\n----\n`;
