import type { Manual } from '../asciidoc/job.js';
import { getOrCreate, once } from '../core/collections.js';
import type { Finding } from '../core/finding.js';
import { folderOf, relativePath } from '../core/paths.js';
import type { Project } from '../project/project.js';
import { deadName, downgradeUncertainXrefs, hasGuess, problemOf } from '../project/uncertain-xrefs.js';

/** A manual that has an id or a title. */
interface AnchorLocation {
  readonly source: string;
  readonly id: string;
}

/** Gives a manual's findings. Where a dead reference would be alive in another manual, the advice names that one. */
export function withOtherManuals(project: Project): (manual: Manual) => Promise<Finding[]> {
  const holders = once(() => holdersByName(project));
  return async (manual) => {
    const better: Finding[] = [];
    for (const finding of await downgradeUncertainXrefs(
      project,
      manual,
      (await project.analyze(manual)).findings,
    )) {
      const name = finding.severity === 'error' && !hasGuess(finding) && deadName(finding);
      const other = name && (await holders()).get(name)?.find(({ source }) => source !== manual.source);
      const target = other && `${relativePath(folderOf(manual.source), other.source)}#${other.id}`;
      better.push(
        target
          ? { ...finding, message: `${problemOf(finding)} It is in another manual: refer to ${target}.` }
          : finding,
      );
    }
    return better;
  };
}

async function holdersByName(project: Project): Promise<Map<string, AnchorLocation[]>> {
  const holders = new Map<string, AnchorLocation[]>();
  for (const manual of await project.manuals()) {
    const { value } = await project.analyze(manual);
    for (const { id, title = id } of value?.anchors ?? []) {
      for (const name of new Set([id, title]))
        getOrCreate(holders, name, () => []).push({ source: manual.source, id });
    }
  }
  return holders;
}
