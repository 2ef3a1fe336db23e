import { plainText } from '../asciidoc/inspect/markup.js';
import type { Manual, SiteLinks } from '../asciidoc/job.js';
import type { DerivedFile } from '../build/derived-files.js';
import type { Stream } from '../config/keys/release.js';
import { groupBy, mapInBatches } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import {
  type Finding,
  type FindingWithMessage,
  hasErrors,
  sortFindings,
  withMessage,
} from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import { commonFolder, joinPath, pathBelow, relativePath, stemOf } from '../core/paths.js';
import { languageTag } from '../formats/html/language.js';
import { lastChanged, lastCommits } from '../git/history.js';
import type { Project } from '../project/project.js';
import { findOrigin } from '../project/site-links.js';
import type { PublishedManual } from './front-page/catalog.js';
import { buildStandalone } from './manuals.js';
import { versionName } from './names.js';
import type { Publication, PublishedFolder } from './pages.js';
import type { ReleaseOptions } from './plan.js';
import { findReleasePosition } from './release-order.js';
import { taggedAs } from './tags.js';
import { readVersion } from './version.js';

export interface Publishing {
  /** One for each pages branch. There is none if publishing is refused. */
  readonly publications: readonly Publication[];
  readonly findings: readonly FindingWithMessage[];
  /** Whether a manual is incomplete, so that nothing is published. */
  readonly refused: boolean;
}

/** Without a tag, the trigger is a push to the default branch. */
export interface PublishTrigger extends Partial<Omit<ReleaseOptions, 'repo'>> {
  /** The repository's web address and its default branch's name, for links from a site. Default: those of `origin`. */
  readonly repositoryUrl?: string;
  readonly branch?: string;
}

/** GitHub Pages serves either the top of a branch or this folder. */
const PAGES_FOLDER = 'docs';

/** What the `publish` streams put on their branches. */
export async function planPublishing(project: Project, trigger: PublishTrigger = {}): Promise<Publishing> {
  const built: (PublishedFolder & { branch: string })[] = [];
  const findings: Finding[] = [];
  const origin = await originOf(project, trigger);
  const rootOf = (branch: string): string => frontPageFolder(project.config.publish, branch, origin.branch);
  for (const stream of await dueStreams(project, trigger)) {
    const path = stream.to.replaceAll('{version}', versionName(trigger.tag ?? ''));
    const stamped = await manualsOf(project, stream);
    // Below the deepest folder that holds them all, manuals keep the places that their links to each other rely on.
    const top = commonFolder(stamped.map(({ manual }) => manual.to));
    const manuals = stamped.map(({ manual }) => {
      const publishedRoot = relativePath(
        joinPath(path, pathBelow(top, manual.to) ?? ''),
        rootOf(stream.branch),
      );
      return { ...manual, site: { ...origin, ...manual.site, publishedRoot } };
    });
    const output = await buildStandalone(project, manuals, trigger.onProgress);
    const files = output.files.map(({ path, bytes }) => ({ path: pathBelow(top, path) ?? path, bytes }));
    const described = stamped.map((manual) => describeManual(manual, output.files, top));
    built.push({ branch: stream.branch, path, files, manuals: described });
    findings.push(...output.findings);
  }
  if (hasErrors(findings)) {
    const errors = findings.filter(({ severity }) => severity === 'error');
    return { publications: [], findings: sortFindings(errors).map(withMessage), refused: true };
  }
  const message = `Publish the manuals of ${trigger.tag ?? project.snapshot.commit}`;
  const branches = [...groupBy(built, ({ branch }) => branch)];
  const publications = branches.map(([branch, folders]) => ({
    branch,
    message,
    folders,
    root: rootOf(branch),
  }));
  return { publications, findings: sortFindings(findings).map(withMessage), refused: false };
}

async function originOf(
  { snapshot }: Project,
  { repositoryUrl, branch }: PublishTrigger,
): Promise<SiteLinks> {
  if (repositoryUrl !== undefined || !snapshot.repository) return { repositoryUrl, branch };
  return { ...(await findOrigin(snapshot.repository)), ...(branch !== undefined && { branch }) };
}

/** A default branch that is published only below `docs` is served from there, and its top belongs to the sources. */
function frontPageFolder(streams: readonly Stream[], branch: string, defaultBranch?: string): string {
  const isInside = (stream: Stream): boolean =>
    stream.branch !== branch || pathBelow(PAGES_FOLDER, stream.to) !== undefined;
  return branch === defaultBranch && streams.every(isInside) ? PAGES_FOLDER : '';
}

/** A folder that all releases share shows the newest of them, so a back-port or a re-run leaves it alone. */
async function dueStreams(project: Project, { tag, defaultBranch }: PublishTrigger): Promise<Stream[]> {
  const { publish } = project.config;
  if (tag === undefined) return publish.filter(({ on }) => on === 'push');
  const streams = publish.filter((stream) => takesTag(stream, tag));
  if (streams.length === 0) return [];
  const tagged = await taggedAs(project, tag);
  const { newer } = await findReleasePosition(tagged.repository, tagged.tag, tagged.releases, defaultBranch);
  return streams.filter(
    (stream) => stream.to.includes('{version}') || !newer.some((other) => takesTag(stream, other)),
  );
}

function takesTag({ on, tags, prereleases }: Stream, tag: string): boolean {
  return (
    on === 'release' && globMatcher(tags ?? ['**'])(tag) && (prereleases || !readVersion(tag).prerelease)
  );
}

interface StampedManual {
  readonly manual: Manual;
  /** Its attributes at the end of its header. */
  readonly header: Manual['attributes'];
  readonly title: string | undefined;
}

async function manualsOf(project: Project, stream: Stream): Promise<StampedManual[]> {
  const { origin, publish } = project.config;
  const isTaken = globMatcher(stream.manuals);
  const manuals = (await project.manuals()).filter(({ source }) => isTaken(source));
  if (manuals.length === 0) {
    const problem =
      'This stream finds no manual to publish. Its "manuals" must match the path of a main file.';
    throw new ConfigError(origin.path, origin.lines[`publish.${publish.indexOf(stream)}`] ?? 1, problem);
  }
  return mapInBatches(manuals, (manual) => stampManual(project, manual, stream));
}

/** The manual with the stream's suffix on its version, and the date of the last commit to any file that it reads. */
async function stampManual(project: Project, own: Manual, stream: Stream): Promise<StampedManual> {
  const manual = { ...own, attributes: { ...own.attributes, ...stream.attributes } };
  const { value, sources } = await project.analyze(manual);
  const revnumber = value?.attributes.revnumber;
  const date = (await lastChanged(project.snapshot, [own.source, ...sources]))?.slice(0, 10);
  const attributes = {
    ...own.attributes,
    ...(date && { revdate: date, docdate: date }),
    ...stream.attributes,
    ...(revnumber && stream.suffix && { revnumber: revnumber + stream.suffix }),
  };
  // A push that changes nothing in a manual must not change its links to the sources either.
  const [commit] =
    stream.on === 'push' ? await lastCommits(project.snapshot, [own.source, ...sources], 1) : [];
  const formats = stream.formats ?? own.formats;
  return {
    manual: { ...own, formats, attributes, commit: false, site: commit ? { commit } : {} },
    header: { ...value?.attributes, ...attributes },
    title: value?.sections[0]?.title,
  };
}

function describeManual(
  { manual, header, title }: StampedManual,
  files: readonly DerivedFile[],
  top: string,
): PublishedManual {
  const name = joinPath(pathBelow(top, manual.to) ?? '', stemOf(manual.source));
  const isOwn = ({ isMain, origin, path }: DerivedFile): boolean =>
    isMain === true && origin === manual.source && pathBelow(manual.to, path) !== undefined;
  const textOf = (value: string | null | undefined): string | undefined =>
    value ? plainText(value) : undefined;
  return {
    name,
    title: title || name,
    source: manual.source,
    language: languageTag(header.lang ?? ''),
    revnumber: textOf(header.revnumber),
    date: textOf(header.revdate),
    outputs: files
      .filter(isOwn)
      .map(({ format = '', path }) => ({ format, path: pathBelow(top, path) ?? path })),
  };
}
