import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { check } from '../../check/check.js';
import { GalleyError } from '../../core/errors.js';
import type { FindingWithMessage } from '../../core/finding.js';
import { shellWord } from '../../core/printable.js';
import { assertWritable } from '../../git/write.js';
import { describeGaps } from '../../init/attributes.js';
import { planWorkflow, WORKFLOW_PATH } from '../../init/workflow.js';
import { schemaComment } from '../../init/workflow-source.js';
import { CONFIG_PATH } from '../../project/load-config.js';
import { openProject, type Project } from '../../project/project.js';
import { type CommonOptions, openWorkspace, type Workspace } from '../../project/workspace.js';
import { reportOf, verdict } from '../../report/report.js';
import { printLines } from '../../report/terminal/output.js';
import { progress, withProgress } from '../../report/terminal/progress.js';
import { addCommand } from '../add-command.js';

interface Options extends CommonOptions {
  readonly workflow?: string | true;
}

const EXAMPLES = `
Examples:
  galley init                         write ${CONFIG_PATH}, unless there is one
  galley init --workflow              also write the workflow that runs the GitHub Action
  galley init --config /tmp/try.yml   see what it would write`;

export function register(program: Command): void {
  addCommand(program, 'init')
    .description('write a configuration that fits this repository')
    .option(
      '--workflow [action]',
      'also write the workflow of the GitHub Action, given as OWNER/galley@COMMIT',
    )
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(options: Options): Promise<void> {
  if (options.workflow && options.config !== undefined)
    throw new GalleyError(`The Action reads only ${CONFIG_PATH}, so --workflow cannot go with --config.`);
  const workspace = await openWorkspace(options);
  const name = options.config ?? CONFIG_PATH;
  const file = options.config === undefined ? join(workspace.root, CONFIG_PATH) : resolve(options.config);
  const planWorkflowFor = (project: Project): ReturnType<typeof planWorkflow> =>
    planWorkflow(
      workspace.needRepository('--workflow'),
      project,
      options.workflow === true ? undefined : options.workflow,
    );
  if (options.config === undefined) assertWritable(workspace.root, { files: [], removals: [CONFIG_PATH] });
  if (lstatSync(file, { throwIfNoEntry: false })) {
    if (!options.workflow)
      throw new GalleyError(
        `${name} already exists, and was left as it is. Edit it, or delete it and run "galley init" again.`,
      );
    const workflow = await planWorkflowFor(await workspace.project(await workspace.snapshot()));
    return printLines([workflow.write(), ...workflow.todo]);
  }

  // These load the YAML parser and the schema, which `galley --help` does without.
  const { parseConfig } = await import('../../project/parse-config.js');
  const { suggestConfiguration } = await import('../../init/configuration.js');
  progress('Reading the files');
  const unconfigured = withProgress(
    await openProject(await workspace.snapshot(), parseConfig('', name), workspace),
  );
  const { text, found, project } = await suggestConfiguration(
    unconfigured,
    name,
    schemaComment(workspace.root, file),
  );
  // This tries the configuration before it is written, and fills the cache for the first commit.
  const { findings } = await check(withProgress(project));
  const workflow = options.workflow ? await planWorkflowFor(project) : undefined;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: 'wx' });

  const indent = (line: string): string => `  ${line}`;
  const gaps = describeGaps(project, findings).map(indent);
  printLines([
    'Found:',
    ...found.map(indent),
    '',
    `Wrote ${name}.`,
    ...(workflow ? [workflow.write()] : []),
    '',
    ...(gaps.length > 0 ? ['Add what only your build scripts know:', ...gaps, ''] : []),
    'Next:',
    ...listNextSteps(workspace, file, options, findings),
    ...(workflow?.todo ?? []),
  ]);
}

function listNextSteps(
  { repository, root }: Workspace,
  file: string,
  { config, workflow }: Options,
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
  // Git Bash on Windows would take backslashes for escapes.
  const written = [file, ...(workflow ? [join(root, WORKFLOW_PATH)] : [])].map((path) =>
    relative('.', path).replaceAll(sep, '/'),
  );
  if (repository && !flag)
    steps.push([`git add ${written.join(' ')}`, 'the hook reads the staged configuration']);
  const width = Math.max(...steps.map(([command]) => command.length));
  return steps.map(([command, purpose]) => `  ${command.padEnd(width)}  ${purpose}`);
}
