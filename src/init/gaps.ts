import { groupBy } from '../core/collections.js';
import type { Finding } from '../core/finding.js';
import { folderOf, pathBelow } from '../core/paths.js';
import { count } from '../core/words.js';
import type { Project } from '../project/project.js';
import { scalar } from './yaml.js';

const MAX_GAPS = 5;

/**
 * What to add where includes fail for want of something that a build script supplied: an attribute that it passed,
 * or a folder that it filled. The repository's files do not tell what those were.
 */
export function describeGaps({ snapshot }: Project, findings: readonly Finding[]): string[] {
  const missing = findings.filter(({ rule }) => rule === 'include-missing');
  const causeOf = ({ data }: Finding): string =>
    data?.attribute ? `{${data.attribute}}` : folderOf(data?.target ?? '');
  const paths = [...snapshot.entries.keys()];
  const isAbsent = (cause: string): boolean =>
    !cause.startsWith('../') && paths.every((path) => pathBelow(cause, path) === undefined);
  return [...groupBy(missing, causeOf)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_GAPS)
    .filter(([cause]) => isAbsent(cause))
    .map(([cause, some]) => {
      const users = `${count(some.length, 'include')}, as at ${some[0]?.path}:${some[0]?.line}`;
      return cause.startsWith('{')
        ? `${cause} is not set for ${users}. Add attributes: { ${cause.slice(1, -1)}: FOLDER }`
        : `${cause} is not there for ${users}. If it held copies, add mirrors: [{ from: FOLDER, to: ${scalar(cause)} }]`;
    });
}
