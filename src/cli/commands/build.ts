import { type Command, Option } from 'commander';
import { hasErrors } from '../../core/finding.js';
import { FORMAT_NAMES } from '../../formats/index.js';
import { openWorkspace } from '../../project/workspace.js';
import { addCommand } from '../add-command.js';
import { parseAttribute, parseFormats } from '../build/arguments.js';
import { build, describe, type Options } from '../build/build.js';

const EXAMPLES = `
Examples:
  galley build                                     the mirrors, the stripped copies and the manuals
  galley build docs/manual.adoc --format html,pdf  one manual, in two formats
  galley build --ref v1.0 --out /tmp/v1.0          a tag, leaving the work tree alone
  galley build -a revnumber=2.0 -a toc!            set one attribute and unset another
  galley build --watch                             build again at each save`;

export function register(program: Command): void {
  addCommand(program, 'build')
    .description('write the mirrors, the stripped copies and the manuals')
    .argument('[manual...]', 'the main files of the only manuals to build')
    .option('--ref <rev>', 'build a commit, not the work tree')
    .option(
      '--format <formats>',
      `these formats, not each manual's own: ${FORMAT_NAMES.join(', ')}`,
      parseFormats,
    )
    .option('-a, --attribute <name=value>', 'set an AsciiDoc attribute; NAME! unsets it', parseAttribute)
    .option('--out <dir>', 'write under this folder, at the same relative paths')
    .option('--run', "run the repository's commands: example programs for fresh transcripts, and filters")
    .addOption(new Option('--watch', 'stay, and rebuild what each edit affects').conflicts(['ref', 'run']))
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(names: readonly string[], options: Options): Promise<void> {
  const context = await openWorkspace(options);
  if (options.watch) return (await import('../build/watch.js')).keepBuilding(context, names, options);
  const built = await build(context, names, options);
  describe(built, options);
  process.exitCode = hasErrors(built.findings) ? 1 : 0;
}
