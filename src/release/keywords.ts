import { groupBy } from '../core/collections.js';
import type { Snapshot } from '../git/snapshot.js';
import type { OwnedEntry } from '../git/submodules.js';

// The keywords that `git archive` fills in: `$Id$` under the attribute `ident`, and `$Format:…$` under `export-subst`.

interface ExportedFile {
  /** Absent for a generated file, whose keywords are not filled in. */
  readonly owned?: OwnedEntry;
  readonly bytes: Buffer;
}

const FORMAT = /\$Format:([^$\0]*)\$/g;
const PLACEHOLDER = /%%|%([-+ ]?)([ac][rh]|G[A-Z?]|N|\(describe[^)]*\))|[\x80-\xff]/g;

/** Settings that differ between machines or grow with the clone, and would show in the output. */
const FIXED_GIT_SETTINGS = {
  'core.abbrev': '7',
  'log.date': 'default',
  'mailmap.file': '',
  'i18n.logOutputEncoding': 'UTF-8',
};

/** The files with their keywords filled in, by one run of git for each repository. A submodule uses its own commit. */
export async function fillKeywords<T extends ExportedFile>(files: readonly T[], tag: string): Promise<T[]> {
  const hasAttribute = ({ owned }: ExportedFile, attribute: string): boolean =>
    owned?.snapshot.attributes(owned.entry.path)[attribute] === true;
  const values = new Map<Snapshot | undefined, Map<string, string>>();
  const substituted = files.filter((file) => hasAttribute(file, 'export-subst'));
  for (const [snapshot, own] of groupBy(substituted, ({ owned }) => owned?.snapshot)) {
    const formats = own.flatMap(({ bytes }) =>
      [...bytes.toString('latin1').matchAll(FORMAT)].map(([, format = '']) => format),
    );
    if (snapshot) values.set(snapshot, await expandFormats(snapshot, [...new Set(formats)], tag));
  }

  return files.map((file) => {
    if (!hasAttribute(file, 'ident') && !hasAttribute(file, 'export-subst')) return file;
    const { snapshot, entry } = file.owned ?? {};
    let text = file.bytes.toString('latin1');
    if (hasAttribute(file, 'ident'))
      text = text.replace(/\$Id(?:: ?[^$\s]* ?)?\$/g, () => `$Id: ${entry?.id} $`);
    if (hasAttribute(file, 'export-subst'))
      text = text.replace(FORMAT, (whole, format) => values.get(snapshot)?.get(format) ?? whole);
    return { ...file, bytes: Buffer.from(text, 'latin1') };
  });
}

/** The value of each format. Both hold one character for each byte, so that a file's encoding does not matter. */
async function expandFormats(
  { repository, commit }: Snapshot,
  formats: readonly string[],
  tag: string,
): Promise<Map<string, string>> {
  if (!repository || !commit || formats.length === 0) return new Map();
  const separator = `<${commit}>`;
  // %w() ends any wrapping that the format before it began.
  const joined = makeReproducible(formats.join(`%w()${separator}`));
  const output = await repository.git(
    [
      'log',
      '-1',
      '--no-show-signature',
      '--no-color',
      '--decorate=short',
      `--decorate-refs=refs/tags/${tag}`,
      `--format=format:${joined}`,
      commit,
      '--',
    ],
    { config: { ...FIXED_GIT_SETTINGS, 'mailmap.blob': `${commit}:.mailmap` } },
  );
  const values = output.toString('latin1').split(separator);
  return new Map(formats.map((format, index) => [format, values[index] ?? '']));
}

/** Removes from a format what depends on the clock, a key ring or fetched notes. */
function makeReproducible(format: string): string {
  let describes = 0;
  return format.replace(PLACEHOLDER, (whole, modifier?: string, name?: string) => {
    if (name === undefined) return whole === '%%' ? whole : `%x${whole.charCodeAt(0).toString(16)}`;
    if (/^[ac]/.test(name)) return `%${modifier}${name[0]}i`;
    if (name === 'N' || name.startsWith('G')) return '';
    // Each one starts a process, so git archive too fills in only the first.
    return describes++ === 0 ? whole : `%${whole}`;
  });
}
