import { type Command, Option } from 'commander';
import { hasErrors } from '../../core/finding.js';
import { shellWord } from '../../core/printable.js';
import { openBase } from '../../git/stored.js';
import { openProject, type Project } from '../../project/project.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import { gatherFindings, gatherReport } from '../../report/gather.js';
import { renderJson } from '../../report/json.js';
import { renderMarkdown } from '../../report/markdown.js';
import type { Report } from '../../report/report.js';
import { renderSarifWithLineHashes } from '../../report/sarif.js';
import { print, wantsColour } from '../../report/terminal/output.js';
import { withProgress } from '../../report/terminal/progress.js';
import { renderText } from '../../report/text.js';
import { renderWorkflowCommands } from '../../report/workflow.js';
import { addCommand } from '../add-command.js';
import { linksOf } from '../check/links.js';

interface Options extends CommonOptions {
  readonly staged?: boolean;
  readonly ref?: string;
  readonly base?: string;
  readonly format: keyof typeof FORMATS;
  readonly fix?: boolean;
  readonly all?: boolean;
}

const FORMATS = {
  text: (report: Report, options: Options): string =>
    renderText(report, {
      colour: wantsColour(process.stdout),
      fixCommand: fixCommand(options),
      folds: !options.all,
    }),
  json: renderJson,
  sarif: (report: Report, _: Options, { snapshot }: Project): Promise<string> =>
    renderSarifWithLineHashes(report, snapshot),
  github: renderWorkflowCommands,
  markdown: async (report: Report, { base }: Options, project: Project): Promise<string> =>
    renderMarkdown(report, { base, ...(await linksOf(project.snapshot)) }),
};

const EXAMPLES = `
Examples:
  galley check                                 every finding in the work tree
  galley check --base main                     only what this branch introduces
  galley check --base main --fix               repair what can be repaired without loss
  galley check --staged                        what the next commit would introduce
  galley check --base main --format markdown   the comment that its pull request would get`;

export function register(program: Command): void {
  addCommand(program, 'check')
    .description('find what is wrong in the manuals and the files that they quote')
    .addOption(
      new Option('--staged', 'check the index, against HEAD unless --base is given').conflicts('ref'),
    )
    .option('--ref <rev>', 'check a commit, not the work tree')
    .option('--base <rev>', 'list and count only what is new since the merge base with this revision')
    .addOption(
      new Option('--format <format>', 'how to print the result')
        .choices(Object.keys(FORMATS))
        .default('text'),
    )
    .addOption(
      new Option('--fix', 'apply each fix that loses nothing, and report what is left').conflicts('ref'),
    )
    .option('--all', 'list every finding, where many of one rule would be folded into a count')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(options: Options): Promise<void> {
  const context = await openWorkspace(options);
  const isCompared = options.base !== undefined || options.staged;
  if (options.base !== undefined) context.needRepository('--base');
  const open = async (): Promise<{ head: Project; base?: Project }> => {
    const head = withProgress(await context.project(await context.snapshot(options)));
    if (!isCompared) return { head };
    const before = await openBase(head.snapshot, options.base);
    return { head, base: withProgress(await openProject(before, head.config, context)) };
  };

  const { head, base } = options.fix
    ? await (await import('../check/fix.js')).fixAll(context, open, { canPrint: options.format === 'text' })
    : await open();
  const report = await (options.format === 'markdown' ? gatherReport : gatherFindings)(head, base);
  print(await FORMATS[options.format](report, options, head));
  process.exitCode = hasErrors(report.findings) ? 1 : 0;
}

/** The same check with `--fix`. After that, what still has a fix was refused, and running it again is no help. */
function fixCommand({ fix, staged, base, config }: Options): string | undefined {
  if (fix) return undefined;
  const words = [staged && ['--staged'], base && ['--base', base], config && ['--config', config]];
  return ['galley', 'check', '--fix', ...words.flatMap((some) => some || [])].map(shellWord).join(' ');
}
