import { type Entry, isRegular, type Snapshot } from '../git/snapshot.js';

// The keywords that `git archive` fills in: `$Id$` under the attribute `ident`, and `$Format:…$` under `export-subst`.

interface ExportedFile {
  /** Absent for a generated file, whose keywords are not filled in. */
  readonly entry?: Entry;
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

/** The files with their keywords filled in, by one run of git for all of them. */
export async function fillKeywords<T extends ExportedFile>(
  snapshot: Snapshot,
  files: readonly T[],
  tag: string,
): Promise<T[]> {
  const hasAttribute = ({ entry }: ExportedFile, attribute: string): boolean =>
    entry !== undefined && isRegular(entry) && snapshot.attributes(entry.path)[attribute] === true;
  const formats = files
    .filter((file) => hasAttribute(file, 'export-subst'))
    .flatMap(({ bytes }) => [...bytes.toString('latin1').matchAll(FORMAT)].map(([, format = '']) => format));
  const values = await expandFormats(snapshot, [...new Set(formats)], tag);

  return files.map((file) => {
    if (!hasAttribute(file, 'ident') && !hasAttribute(file, 'export-subst')) return file;
    let text = file.bytes.toString('latin1');
    if (hasAttribute(file, 'ident'))
      text = text.replace(/\$Id(?:: ?[^$\s]* ?)?\$/g, () => `$Id: ${file.entry?.id} $`);
    if (hasAttribute(file, 'export-subst'))
      text = text.replace(FORMAT, (whole, format) => values.get(format) ?? whole);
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
