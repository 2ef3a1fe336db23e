import { cachedEach } from '../cache/cache.js';
import type { Style } from '../config/editorconfig.js';
import { findExemptions } from '../config/editorconfig-comments.js';
import { hasCode, LimitError } from '../core/errors.js';
import { createFinding, type Finding } from '../core/finding.js';
import { isAsciiDoc } from '../core/paths.js';
import { isMarkedBinary } from '../git/attributes.js';
import { isInLfs } from '../git/lfs.js';
import { type Entry, isRegular } from '../git/snapshot.js';
import { strip } from '../project/copies/strip.js';
import type { Project } from '../project/project.js';
import { describeOversizedFile, limitExceeded } from '../rules/limit-exceeded.js';
import { ignoredBy } from '../rules/support/ignored.js';
import { runRules } from '../rules/support/run.js';
import type { SourceFile, Usage } from '../rules/support/source-file.js';
import { hasControls, isBinary } from '../text/decode.js';
import { decodeFile } from '../text/decode-file.js';
import { bareLines, withLineFeeds } from '../text/lines.js';
import { findMarkers } from '../text/markers.js';

const WHITESPACE_PROPERTIES = [
  'trim_trailing_whitespace',
  'insert_final_newline',
  'end_of_line',
  'indent_style',
];

/** For fewer files than this, the table of all results would cost more to load than they do to check. */
const LEAST_CACHED = 20;

/** Runs the rules that look at one file at a time. */
export async function checkFiles(
  project: Project,
  paths: readonly string[],
  usages: ReadonlyMap<string, Usage>,
): Promise<Finding[]> {
  const isIgnored = ignoredBy(project.config);
  const entries = paths
    .flatMap((path) => project.snapshot.entries.get(path) ?? [])
    .filter((entry) => isRegular(entry) && !isIgnored(entry.path));
  const check = (entry: Entry): Promise<Finding[]> => checkFile(project, entry, usages.get(entry.path));
  if (entries.length < LEAST_CACHED) return (await Promise.all(entries.map(check))).flat();

  const keyOf = ({ id, path }: Entry): string => {
    const usage = usages.get(path);
    return JSON.stringify([
      id,
      path,
      usage && { ...usage, encodings: [...usage.encodings], tags: [...usage.tags] },
    ]);
  };
  const table = `files ${project.settings} ${project.config.origin.path}`;
  return (await cachedEach(project.cache, table, entries, keyOf, check)).flat();
}

async function checkFile(project: Project, entry: Entry, usage: Usage | undefined): Promise<Finding[]> {
  try {
    const file = await readSourceFile(project, entry, usage);
    const findings = file ? runRules((rule) => rule.checkFile?.(file)) : [];
    if (!file || !findings.some(({ fix }) => fix)) return findings;
    return await (await import('./fix-safety.js')).withoutUnsafeFixes(project, file, findings);
  } catch (error) {
    if (!usage && hasCode(error, 'EACCES', 'EPERM')) return [];
    if (!(error instanceof LimitError)) throw error;
    // Where a manual includes the file, the include has the finding.
    const isCopied = [...project.copies.byPath.values()].some(({ origin }) => origin === entry.path);
    return isCopied ? [createFinding(limitExceeded, describeOversizedFile(entry.path, error))] : [];
  }
}

/** Undefined for a binary file, and for one that nothing uses or declares anything about, which is not read. */
async function readSourceFile(
  project: Project,
  entry: Entry,
  usage: Usage | undefined,
): Promise<SourceFile | undefined> {
  const { snapshot, fileSettings } = project;
  const { path } = entry;
  if (project.config.editorconfig === 'documentation' && !usage && !isAsciiDoc(path)) return undefined;
  const style = await fileSettings.styleOf(path);
  const declarations = await Promise.all(
    [...(usage?.encodings ?? [''])].map((encoding) => fileSettings.encodingOf(path, encoding || undefined)),
  );
  const isEncodingKnown = usage !== undefined || declarations[0] !== undefined;
  if (!isEncodingKnown && !WHITESPACE_PROPERTIES.some((name) => style[name] !== undefined)) return undefined;
  const attributes = snapshot.attributes(path);
  // Only a clone that has its content could check a file in Git LFS, and all clones must agree.
  const isOpaque = isMarkedBinary(attributes) || isInLfs(attributes);
  if (!usage && isOpaque) return undefined;
  const bytes = await snapshot.read(entry);
  if (isBinary(bytes)) return undefined;

  const readings = declarations.map((declared) => ({
    declared,
    decoded: decodeFile(path, bytes, declared?.encoding),
  }));
  const text = readings[0]?.decoded.text ?? '';
  // A file that is marked binary, or is full of control characters, is data. Only its markers are checked.
  const isData = isOpaque || hasControls(text);
  const lines = bareLines(isData ? text : withLineFeeds(text));
  const markers = usage?.isIncluded || usage?.isStripped ? findMarkers(lines) : [];
  // Prose may well speak of markers, and releases do not strip it.
  const isProse = !usage?.isStripped && isDocument(path);
  const { unsafe = [] } = markers.length === 0 || isProse ? {} : await strip(project, path, { bytes });
  const exemptions = findExemptions(text.includes('editorconfig-checker-') ? lines : []);
  return {
    path,
    bytes,
    text,
    lines,
    readings: isEncodingKnown && !isData ? readings : [],
    style: isData || exemptions.isWholeFile ? {} : style,
    attributes,
    exemptions,
    isInListing: await findListings(project, path, text, style),
    usage,
    getsStripped: usage?.isStripped === true || project.config.release !== undefined,
    markers,
    unsafeMarkers: unsafe,
  };
}

function isDocument(path: string): boolean {
  return isAsciiDoc(path) || /\.(?:md|markdown)$/i.test(path);
}

/** The scanners load only for a document that has an indented line to judge. */
async function findListings(
  project: Project,
  path: string,
  text: string,
  style: Style,
): Promise<SourceFile['isInListing']> {
  const suspect = style.indent_style === 'tab' ? /^\t* [ \t]/m : /^ *\t/m;
  if (!style.indent_style || !isDocument(path) || !suspect.test(text)) return () => false;
  const [{ loadSyntax }, { createListingTest }] = await Promise.all([
    import('../highlight/strings.js'),
    import('../text/safe-edits.js'),
  ]);
  return createListingTest(withLineFeeds(text), await loadSyntax(project, path, text));
}
