import { existsSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { check } from '../../check/check.js';
import { GalleyError } from '../../core/errors.js';
import type { FindingWithMessage } from '../../core/finding.js';
import { packagePath } from '../../core/package.js';
import { shellWord } from '../../core/printable.js';
import { assertWritable } from '../../git/write.js';
import { suggestAlan } from '../../init/alan.js';
import { suggestCopies } from '../../init/copies.js';
import { suggestEncodings } from '../../init/encodings.js';
import { describeGaps } from '../../init/gaps.js';
import { suggestManuals } from '../../init/manuals.js';
import { type Suggestion, scanFiles } from '../../init/scan-files.js';
import { suggestRelease } from '../../init/tags.js';
import { CONFIG_PATH } from '../../project/load-config.js';
import { openProject, type Project } from '../../project/project.js';
import { type CommonOptions, openWorkspace, type Workspace } from '../../project/workspace.js';
import { reportOf, verdict } from '../../report/report.js';
import { printLines } from '../../report/terminal/output.js';
import { progress, withProgress } from '../../report/terminal/progress.js';
import { addCommand } from '../add-command.js';

const SCHEMA = 'config/galley.schema.json';

const EXAMPLES = `
Examples:
  galley init                         write ${CONFIG_PATH}, unless there is one
  galley init --config /tmp/try.yml   see what it would write`;

export function register(program: Command): void {
  addCommand(program, 'init')
    .description('write a configuration that fits this repository')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(options: CommonOptions): Promise<void> {
  const context = await openWorkspace(options);
  const name = options.config ?? CONFIG_PATH;
  const file = options.config === undefined ? join(context.root, CONFIG_PATH) : resolve(options.config);
  if (options.config === undefined) assertWritable(context.root, { files: [], removals: [CONFIG_PATH] });
  if (lstatSync(file, { throwIfNoEntry: false }))
    throw new GalleyError(
      `${name} already exists, and was left as it is. Edit it, or delete it and run "galley init" again.`,
    );

  const { parseConfig } = await import('../../project/parse-config.js');
  const project = withProgress(await openProject(await context.snapshot(), parseConfig('', name), context));
  const suggestions = await suggest(context, project);
  const blocks = [
    [`# yaml-language-server: $schema=${schemaAddress(context.root, file)}`],
    ...suggestions.map(({ yaml }) => yaml),
  ];
  const text = `${blocks.flatMap((lines) => lines.join('\n') || []).join('\n\n')}\n`;
  // This tries the configuration before it is written, and leaves the cache warm for the first commit.
  const configured = await openProject(project.snapshot, parseConfig(text, name), context);
  const { findings } = await check(withProgress(configured));
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: 'wx' });

  const found = suggestions.flatMap((suggestion) => suggestion.found).map((line) => `  ${line}`);
  const gaps = describeGaps(configured, findings).map((line) => `  ${line}`);
  printLines([
    'Found:',
    ...found,
    '',
    `Wrote ${name}.`,
    '',
    ...(gaps.length > 0 ? ['Add what only your build scripts know:', ...gaps, ''] : []),
    'Next:',
    ...nextSteps(context, file, options, findings),
  ]);
}

function nextSteps(
  { repository }: Workspace,
  file: string,
  { config }: CommonOptions,
  findings: readonly FindingWithMessage[],
): string[] {
  const flag = config === undefined ? '' : ` --config ${shellWord(config)}`;
  const today =
    findings.length > 0
      ? `see today's ${verdict(reportOf(findings))}; only new errors stop a commit`
      : 'it finds no problems today';
  const steps: [command: string, purpose: string][] = [
    [`galley check${flag}`, today],
    [`galley build${flag}`, 'write the manuals and the copies'],
  ];
  if (repository) steps.push([`galley hook install${flag}`, 'check each commit']);
  if (repository && !flag)
    steps.push([`git add ${relative('.', file)}`, 'the hook reads the staged configuration']);
  const width = Math.max(...steps.map(([command]) => command.length));
  return steps.map(([command, purpose]) => `  ${command.padEnd(width)}  ${purpose}`);
}

async function suggest({ repository }: Workspace, project: Project): Promise<Suggestion[]> {
  progress('Reading the files');
  const files = await scanFiles(project);
  const mirrors = await suggestCopies(project, files, 'mirrors');
  const stripped = await suggestCopies(project, files, 'stripped');
  return [
    await suggestAlan(project, files, [...mirrors.folders, ...stripped.folders]),
    suggestEncodings(files),
    mirrors,
    stripped,
    await suggestManuals(project),
    await suggestRelease(repository),
  ];
}

/** The repository's own copy of the schema where it has Galley as a dependency, and else the running Galley's. */
function schemaAddress(root: string, file: string): string {
  const local = join(root, 'node_modules', 'galley-bot', SCHEMA);
  if (existsSync(local)) return relative(dirname(file), local).replaceAll(sep, '/');
  return pathToFileURL(packagePath(SCHEMA)).href;
}
