import type { Command } from 'commander';
import { planBuild } from '../../derived/build.js';
import { applyWrites } from '../../git/write.js';
import { hasErrors } from '../../text/finding.js';
import { isFormat } from '../../text/formats.js';
import { addCommand, type CommonOptions, openContext } from '../context.js';
import { printFindings, printLines } from '../output.js';

interface Options extends CommonOptions {
  readonly ref?: string;
  readonly format?: string;
  readonly out?: string;
}

export function register(program: Command): void {
  addCommand(program, 'build')
    .argument('[manual...]')
    .option('--ref <rev>')
    .option('--format <formats>')
    .option('--out <dir>')
    .action(run);
}

async function run(names: string[], options: Options): Promise<void> {
  const context = await openContext(options);
  const project = await context.project(await context.snapshot(options));
  const manuals = names.length > 0 ? names.map(context.pathOf) : undefined;
  const plan = await planBuild(project, { manuals, formats: options.format?.split(',').filter(isFormat) });
  printLines(
    applyWrites(options.out ?? context.root, {
      files: plan.files,
      removals: options.out ? [] : plan.removals,
    }),
  );
  printFindings(plan.findings);
  process.exitCode = hasErrors(plan.findings) ? 1 : 0;
}
