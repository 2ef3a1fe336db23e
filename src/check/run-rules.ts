import { derivedPaths } from '../build/derived-files.js';
import { createFinding, type Finding } from '../core/finding.js';
import { joinPath } from '../core/paths.js';
import { withRunAdvice } from '../project/copies/transcripts.js';
import { antoraFolders } from '../project/discover.js';
import type { Project } from '../project/project.js';
import { applyPolicy, isOn } from '../rules/support/levels.js';
import { linkFindings } from './cross-document-xrefs.js';
import { fileFindings } from './files.js';
import { staleFindings } from './stale.js';
import { usages } from './usage.js';
import { withOtherManuals } from './xref-in-other-manual.js';

/** The part of a project that a change can have affected. */
export interface Scope {
  readonly paths: ReadonlySet<string>;
  readonly includesManuals: boolean;
  /** The other side of the change. */
  readonly other: Project;
}

/** Every finding of one project, by the rules that need no base, at its configured level. */
export async function runRules(project: Project, scope?: Scope): Promise<Finding[]> {
  const { snapshot, config, copies } = project;
  const manuals = scope?.includesManuals === false ? [] : await project.manuals();
  const proofs = [];
  const findings: Finding[][] = [
    [...copies.findings],
    config.manuals ? [] : antoraFolders(snapshot).map(unreadComponent),
  ];
  const findingsOf = withOtherManuals(project);
  for (const manual of manuals) {
    const proof = await project.analyze(manual);
    proofs.push(proof);
    findings.push(await findingsOf(manual));
    findings.push(await linkFindings(project, manual, proof.value?.xrefs ?? []));
  }

  const used = usages(project, proofs);
  const isDerived = await derivedPaths(project);
  // An edit to a manual can leave a tag unused in a file that did not change.
  const isDue = (path: string): boolean =>
    !scope || scope.paths.has(path) || (scope.includesManuals && used.has(path));
  const due = [...snapshot.entries.keys()].filter((path) => isDue(path) && !isDerived(path));
  const orphans = due.some(project.isCopyDestination) ? await project.orphans() : new Set();
  const ofFiles = await fileFindings(
    project,
    due.filter((path) => !orphans.has(path)),
    used,
  );
  // What a manual that could not be read would have quoted is unknown.
  const isUsageKnown = proofs.every(({ value }) => value !== undefined);
  findings.push(ofFiles.filter(({ rule }) => isUsageKnown || rule !== 'tag-unused'));
  if (isOn(config, 'derived-stale')) findings.push(await staleFindings(project, scope?.other));
  return applyPolicy(config, withRunAdvice(project, findings.flat()));
}

function unreadComponent(folder: string): Finding {
  const message =
    'Antora\'s pages are neither checked nor built. To have one read all the same, list it under "manuals".';
  return createFinding('asciidoc', { path: joinPath(folder, 'antora.yml') }, message, {
    severity: 'notice',
    subject: 'antora',
  });
}
