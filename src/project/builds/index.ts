import { posix } from 'node:path';
import { cached } from '../../cache/cache.js';
import { getOrCreate, mapInBatches } from '../../core/collections.js';
import { digest } from '../../core/digest.js';
import { LimitError } from '../../core/errors.js';
import { createFinding, type Finding } from '../../core/finding.js';
import { MIB } from '../../core/limits.js';
import { folderOf } from '../../core/paths.js';
import { type Entry, isRegular, type Snapshot } from '../../git/snapshot.js';
import { buildUnreadable, describeUnreadableBuild } from '../../rules/build-unreadable.js';
import { decodeFile } from '../../text/decode-file.js';
import type { DiscoveryContext } from '../kinds/kind.js';
import { whyUnpublished } from '../kinds/unpublished.js';
import { type BuildReader, BuildSyntaxError, type Invocation, type ReadFile } from './invocation.js';

/** Each kind of build file, by its path. A reader is loaded only where the repository has such a file. */
const READERS: readonly (readonly [RegExp, () => Promise<BuildReader>])[] = [
  [/(?:^|\/)pom\.xml$/, async () => (await import('./maven.js')).readPom],
  [/\.gradle(?:\.kts)?$/, async () => (await import('./gradle.js')).readGradle],
  [/(?:^|\/)(?:GNUm|M|m)akefile(?:\.am|\.in)?$/, async () => (await import('./make.js')).readMakefile],
  [/(?:^|\/)[Rr]akefile$|\.rake$/, async () => (await import('./rake.js')).readRakefile],
  [/\.(?:sh|bash)$/, async () => (await import('./shell.js')).readShellScript],
  [
    /^\.github\/workflows\/[^/]+\.ya?ml$|^\.(?:gitlab-ci|travis)\.yml$|(?:^|\/)package\.json$/,
    async () => (await import('./workflow.js')).readWorkflow,
  ],
  [
    /(?:^|\/)\.asciidoctorconfig(?:\.adoc)?$/,
    async () => (await import('./asciidoctorconfig.js')).readAsciidoctorConfig,
  ],
];
/** Files that a build file may read in turn. */
const SUPPORTING_FILE =
  /\.(?:mk|mak|make)$|(?:^|\/)(?:gradle\.properties|Gemfile|Makefile\.\w+|[\w-]*(?:pom|parent)[\w-]*\.xml)$/;
const ANY_BUILD_FILE = new RegExp(
  [...READERS.map(([pattern]) => pattern), SUPPORTING_FILE].map(({ source }) => source).join('|'),
);
const MAX_SIZE = 2 * MIB;

export interface Builds {
  readonly invocations: readonly Invocation[];
  /** The folders whose build files mention Asciidoctor, whether or not Galley could follow them. */
  readonly asciidoctorFolders: readonly string[];
  /** Notices about the files that cannot be parsed. */
  readonly findings: readonly Finding[];
}

export function isBuildFile(path: string): boolean {
  return ANY_BUILD_FILE.test(path);
}

/** How the repository's own build files run Asciidoctor. */
export function readBuilds({ snapshot, cache }: DiscoveryContext): Promise<Builds> {
  const entries = [...snapshot.entries.values()].filter(
    (entry) => isBuildFile(entry.path) && isRegular(entry) && !whyUnpublished(entry.path),
  );
  return cached(cache, digest('builds', entries), () => readBuildFiles(snapshot, entries));
}

async function readBuildFiles(snapshot: Snapshot, entries: readonly Entry[]): Promise<Builds> {
  const byPath = new Map(entries.map((entry) => [entry.path, entry]));
  const texts = new Map<string, Promise<string | undefined>>();
  const readFile: ReadFile = (path) => getOrCreate(texts, path, () => readText(snapshot, byPath.get(path)));
  const mentions = async (pattern: RegExp): Promise<string[]> =>
    (
      await mapInBatches(entries, async ({ path }) =>
        pattern.test(`${path} ${await readFile(path)}`) ? path : [],
      )
    ).flat();
  const relevant = await mentions(/asciidoc|a2x/i);

  // A module inherits the plugin from its parent, and a makefile may take its commands from one that it includes.
  const hasPlugin = relevant.some((path) => path.endsWith('.xml'));
  const hasRules = relevant.some((path) => SUPPORTING_FILE.test(path) && /ma?ke?(?:file.*)?$/i.test(path));
  const inherits = (path: string): boolean =>
    (hasPlugin && posix.basename(path) === 'pom.xml') || (hasRules && /akefile$/.test(path));

  const invocations: Invocation[] = [];
  const findings: Finding[] = [];
  for (const { path } of entries.filter((entry) => relevant.includes(entry.path) || inherits(entry.path))) {
    const read = await READERS.find(([pattern]) => pattern.test(path))?.[1]();
    try {
      invocations.push(...((await read?.(path, (await readFile(path)) ?? '', readFile)) ?? []));
    } catch (error) {
      if (!(error instanceof BuildSyntaxError)) throw error;
      findings.push(createFinding(buildUnreadable, describeUnreadableBuild(path, error.line, error.message)));
    }
  }
  const folders = (await mentions(/asciidoctor/i)).map((path) =>
    path.startsWith('.github/') ? '' : folderOf(path),
  );
  return { invocations, asciidoctorFolders: [...new Set(folders)], findings };
}

async function readText(snapshot: Snapshot, entry: Entry | undefined): Promise<string | undefined> {
  try {
    return entry && decodeFile(entry.path, await snapshot.read(entry, MAX_SIZE)).text;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
