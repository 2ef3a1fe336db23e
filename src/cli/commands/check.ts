import type { Command } from 'commander';
import { check } from '../../checks/check.js';
import { openProject } from '../../derived/project.js';
import { openBase } from '../../git/stored.js';
import { hasErrors } from '../../text/finding.js';
import { addCommand, type CommonOptions, openContext } from '../context.js';
import { print, printFindings } from '../output.js';

interface Options extends CommonOptions {
  readonly staged?: boolean;
  readonly ref?: string;
  readonly base?: string;
  readonly format?: string;
}

export function register(program: Command): void {
  addCommand(program, 'check')
    .option('--staged')
    .option('--ref <rev>')
    .option('--base <rev>')
    .option('--format <format>')
    .action(run);
}

async function run(options: Options): Promise<void> {
  const context = await openContext(options);
  const project = await context.project(await context.snapshot(options));
  const before =
    options.base !== undefined || options.staged ? await openBase(project.snapshot, options.base) : undefined;
  const result = await check(project, {
    base: before && (await openProject(before, project.config, context)),
  });
  if (options.format === 'json') print(`${JSON.stringify(result)}\n`);
  else printFindings(result.findings);
  process.exitCode = hasErrors(result.findings) ? 1 : 0;
}
