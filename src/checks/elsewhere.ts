import type { Project } from '../derived/project.js';
import type { Manual } from '../manuals/job.js';
import { getOrCreate, once } from '../text/collections.js';
import type { Finding } from '../text/finding.js';
import { folderOf, isAsciiDoc, relativePath } from '../text/paths.js';

/** A manual that has an id or a title, and the files that it is made of. */
interface Holder {
  readonly source: string;
  readonly id: string;
  readonly texts: readonly string[];
}

/** Gives a manual's findings. Where a dead reference would be alive in another manual, the advice names that one. */
export function withOtherManuals(project: Project): (manual: Manual) => Promise<Finding[]> {
  const holders = once(() => holdersByName(project));
  return async (manual) => {
    const better: Finding[] = [];
    const { findings } = await project.proof(manual);
    const unread = findings.find(
      ({ rule, subject = '' }) => rule === 'include-generated' && isAsciiDoc(subject),
    );
    for (const one of findings) {
      const name = one.rule === 'xref-unresolved' && one.subject?.startsWith('#') && one.subject.slice(1);
      const others = name
        ? (await holders()).get(name)?.filter(({ source }) => source !== manual.source)
        : [];
      const advised = withHolder(project, manual, one, others ?? []);
      better.push(name && unread && advised === one ? inDoubt(one, unread) : advised);
    }
    return better;
  };
}

/** A chapter that is yet to be generated may well hold the target, unless a near name shows it to be a slip. */
function inDoubt(one: Finding, { subject }: Finding): Finding {
  if (hasGuess(one)) return one;
  const message = `${problemOf(one)} It may be in ${subject}, which is generated. Generate that, and check again.`;
  return { ...one, severity: 'warning', message };
}

function problemOf({ message }: Finding): string {
  return message.replace(/(?<="\.) .*/s, '');
}

function hasGuess({ message }: Finding): boolean {
  return message.includes('Did you mean');
}

async function holdersByName(project: Project): Promise<Map<string, Holder[]>> {
  const holders = new Map<string, Holder[]>();
  for (const manual of await project.manuals()) {
    const { value, texts } = await project.proof(manual);
    for (const { id, title = id } of value?.anchors ?? []) {
      for (const name of new Set([id, title]))
        getOrCreate(holders, name, () => []).push({ source: manual.source, id, texts });
    }
  }
  return holders;
}

function withHolder({ config }: Project, manual: Manual, one: Finding, holders: readonly Holder[]): Finding {
  const [first] = holders;
  if (!first) return one;
  const problem = problemOf(one);
  const shape = (path: string): string => path.replace(/\d+/g, '0');
  // A chapter that nothing includes is taken for a manual. Its references are sound, and its absence is the news.
  for (const { source, texts } of config.manuals ? [] : holders) {
    const sibling = texts.find((path) => path !== source && shape(path) === shape(manual.source));
    if (sibling === undefined) continue;
    const message = `${problem} It is in ${source}, which includes ${sibling} but not this file. Include this one too.`;
    return { ...one, severity: 'warning', message };
  }
  if (hasGuess(one)) return one;
  const target = `${relativePath(folderOf(manual.source), first.source)}#${first.id}`;
  return { ...one, message: `${problem} It is in another manual: refer to ${target}.` };
}
