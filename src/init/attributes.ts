import { virtualPath } from '../asciidoc/targets.js';
import { groupBy } from '../core/collections.js';
import type { Finding } from '../core/finding.js';
import { folderOf, pathBelow, resolvePath } from '../core/paths.js';
import { printable, shortened } from '../core/printable.js';
import { count, listOf } from '../core/words.js';
import type { Project } from '../project/project.js';
import type { Suggestion } from './scan-files.js';
import { commented, scalar } from './yaml.js';

const MAX_LISTED = 60;
const MAX_GAPS = 5;

/** What the build files and the tree say stays a comment, so that Galley goes on following those files. */
export async function suggestAttributes(project: Project): Promise<Suggestion> {
  const { supplied } = await project.discover();
  if (supplied.length === 0) return { found: [], yaml: [] };
  const found = [...groupBy(supplied, ({ from }) => from?.replace(/:\d+$/, ''))].map(([file, attributes]) => {
    const names = [...new Set(attributes.map(({ name }) => name))];
    const shown = listOf([...names.slice(0, 4), ...(names.length > 4 ? [`${names.length - 4} more`] : [])]);
    return `${count(names.length, 'attribute')} ${file ? `in ${file}` : 'inferred from where the files are'}: ${shown}`;
  });
  const lines = supplied.slice(0, MAX_LISTED).map(({ name, value, from }) => {
    const source = from === undefined ? 'inferred from where the files are' : `from ${from}`;
    return printable(`  ${name}: ${describeValue(value)} (${source})`);
  });
  const about =
    'Galley found these attributes, and looks them up again at each run. To override one, set it under "attributes".';
  return {
    found,
    yaml: commented([
      about,
      ...lines,
      ...(supplied.length > MAX_LISTED ? [`  and ${supplied.length - MAX_LISTED} more`] : []),
    ]),
  };
}

function describeValue(value: string | undefined): string {
  if (value === undefined) return 'only known when the build runs';
  const bare = value.replace(/@$/, '');
  const inRepository = pathBelow(virtualPath(''), bare);
  return inRepository === undefined
    ? JSON.stringify(shortened(bare, 60))
    : `the path ${resolvePath('', `./${inRepository}`) || '.'}`;
}

/** What to add where references depend on something that only a build script knows: an attribute, or a folder that it fills. */
export function describeGaps({ snapshot }: Project, findings: readonly Finding[]): string[] {
  const placeOf = (finding: Finding | undefined): string => `${finding?.path}:${finding?.line}`;
  const attributes = findings
    .filter(({ rule, data }) => rule === 'reference-unknown' && data?.attribute)
    .map(
      (finding) =>
        `{${finding.data?.attribute}} is not set, as at ${placeOf(finding)}. Add attributes: { ${finding.data?.attribute}: FOLDER }`,
    );
  const paths = [...snapshot.entries.keys()];
  const missing = findings.filter(({ rule, data }) => rule === 'include-missing' && data?.isTargetMissing);
  const folders = [...groupBy(missing, ({ data }) => folderOf(data?.target ?? ''))]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_GAPS)
    .filter(([folder]) => paths.every((path) => pathBelow(folder, path) === undefined))
    .map(
      ([folder, some]) =>
        `${folder} is not there for ${count(some.length, 'include')}, as at ${placeOf(some[0])}. If it held copies, add mirrors: [{ from: FOLDER, to: ${scalar(folder)} }]`,
    );
  return [...attributes.slice(0, MAX_GAPS), ...folders];
}
