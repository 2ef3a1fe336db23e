import type { Manual } from '../asciidoc/job.js';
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
import { commonFolder, pathBelow } from '../core/paths.js';
import { lastChanged } from '../git/history.js';
import type { Project } from '../project/project.js';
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
type PublishTrigger = Partial<Omit<ReleaseOptions, 'repo'>>;

/** What the `publish` streams put on their branches. */
export async function planPublishing(project: Project, trigger: PublishTrigger = {}): Promise<Publishing> {
  const built: (PublishedFolder & { branch: string })[] = [];
  const findings: Finding[] = [];
  for (const stream of await dueStreams(project, trigger)) {
    const manuals = await manualsOf(project, stream);
    const output = await buildStandalone(project, manuals, trigger.onProgress);
    // Below the deepest folder that holds them all, manuals keep the places that their links to each other rely on.
    const top = commonFolder(manuals.map(({ to }) => to));
    const files = output.files.map(({ path, bytes }) => ({ path: pathBelow(top, path) ?? path, bytes }));
    const path = stream.to.replaceAll('{version}', versionName(trigger.tag ?? ''));
    built.push({ branch: stream.branch, path, files });
    findings.push(...output.findings);
  }
  if (hasErrors(findings)) {
    const errors = findings.filter(({ severity }) => severity === 'error');
    return { publications: [], findings: sortFindings(errors).map(withMessage), refused: true };
  }
  const message = `Publish the manuals of ${trigger.tag ?? project.snapshot.commit}`;
  const branches = [...groupBy(built, ({ branch }) => branch)];
  const publications = branches.map(([branch, folders]) => ({ branch, message, folders }));
  return { publications, findings: sortFindings(findings).map(withMessage), refused: false };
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

async function manualsOf(project: Project, stream: Stream): Promise<Manual[]> {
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
async function stampManual(project: Project, own: Manual, stream: Stream): Promise<Manual> {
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
  return { ...own, formats: stream.formats ?? own.formats, attributes, commit: false };
}
