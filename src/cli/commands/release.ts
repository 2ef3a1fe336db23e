import { join } from 'node:path';
import type { Command } from 'commander';
import { type Destination, destinationOf } from '../../build/write-build.js';
import { GalleyError } from '../../core/errors.js';
import { joinPath, whyUnwritable } from '../../core/paths.js';
import type { Repository } from '../../git/repository.js';
import { listIndex } from '../../git/stored.js';
import { applyWrites, type FileWrite } from '../../git/write.js';
import type { Remote } from '../../github/remote.js';
import { openProject, type Project } from '../../project/project.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import type { Release } from '../../release/plan.js';
import { assertFullHistory, openTag } from '../../release/tags.js';
import { withExcerpts } from '../../report/quote.js';
import type { ReportedFinding } from '../../report/report.js';
import { print, printFindings, printLines, tell } from '../../report/terminal/output.js';
import { progress } from '../../report/terminal/progress.js';
import { addCommand } from '../add-command.js';

interface Options extends CommonOptions {
  readonly out: string;
  readonly publish?: boolean;
  readonly run?: boolean;
  readonly notes?: boolean;
}

const EXAMPLES = `
Examples:
  galley release v1.1 --out dist            write the tag's assets into dist
  galley release v1.1 --out dist --publish  and make the release on GitHub`;

export function register(program: Command): void {
  addCommand(program, 'release')
    .description("build a tag's archives, manuals and checksums")
    .argument('<tag>', 'the tag to release')
    .requiredOption('--out <dir>', 'write the assets into this folder')
    .option('--publish', 'also make the release on GitHub, with the token in GITHUB_TOKEN')
    .option('--run', "first run the repository's transcript commands")
    .option('--notes', 'print the release notes in place of the list of assets')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(tag: string, options: Options): Promise<void> {
  const workspace = await openWorkspace(options);
  const repository = workspace.needRepository('galley release');
  const destination = destinationOf(workspace, options.out);
  const configured = await workspace.project(await openTag(repository, tag));
  // Before the slow part, so that a missing token is reported at once.
  const remote = options.publish ? await connect(repository) : undefined;
  const project = options.run ? await runTranscripts(configured) : configured;

  const defaultBranch = remote && `refs/remotes/origin/${remote.defaultBranch}`;
  const releaseOptions = { tag, repo: remote?.at.repo, defaultBranch, onProgress: progress };
  const release = await (await import('../../release/plan.js')).planRelease(project, releaseOptions);
  if (release.refused) return refuse(tag, await withExcerpts(project, release.findings));
  const pages =
    remote && (await (await import('../../release/publish.js')).planPublishing(project, releaseOptions));
  if (pages?.refused) return refuse(tag, await withExcerpts(project, pages.findings));

  const files = release.assets.map(({ name, bytes }) => ({ path: name, bytes }));
  await assertUntracked(repository, destination, files);
  applyWrites(destination.folder, { files, removals: [] });
  if (options.notes) print(release.notes);
  else printLines(files.map(({ path }) => join(options.out, path)));
  printFindings(await withExcerpts(project, release.findings));
  tell(describePosition(release));
  if (!remote || !pages) return;
  const { ship } = await import('../../github/ship.js');
  printLines(await ship(remote, repository, release, pages.publications, tell));
}

async function connect(repository: Repository): Promise<Remote> {
  await assertFullHistory(repository);
  return (await import('../../github/environment.js')).connectFromEnvironment(repository, process.env, tell);
}

async function runTranscripts({ snapshot, config, cache }: Project): Promise<Project> {
  const { runForBuild } = await import('../../build/run-transcripts.js');
  const generated = await runForBuild(snapshot, config, { onProgress: progress });
  return openProject(snapshot, config, { cache, generated });
}

function refuse(tag: string, findings: readonly ReportedFinding[]): void {
  printFindings(findings);
  tell(`The release of ${tag} is refused. Nothing was written.`);
  process.exitCode = 1;
}

/** `--out` may lie inside the repository, where an asset must not replace a tracked file. */
async function assertUntracked(
  repository: Repository,
  { within }: Destination,
  files: readonly FileWrite[],
): Promise<void> {
  if (within === undefined || !repository.root) return;
  const tracked = new Set((await listIndex(repository)).entries.map(({ path }) => path));
  for (const path of files.map((file) => joinPath(within, file.path))) {
    const reason = whyUnwritable(path) ?? (tracked.has(path) && 'is tracked by git');
    if (reason) throw new GalleyError(`Cannot write ${path}: it ${reason}. Give another --out.`);
  }
}

function describePosition({ tag, previous, prerelease, latest }: Release): string {
  const kind = prerelease ? 'a prerelease' : latest ? 'the latest release' : 'not the latest release';
  return `${tag} is ${kind}${previous ? `, and follows ${previous}` : ''}.`;
}
