import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { hasErrors } from '../../core/finding.js';
import { count } from '../../core/words.js';
import type { Writes } from '../../git/write.js';
import { type Commit, openPendingCommit } from '../../hook/commit.js';
import { reviewCommit } from '../../hook/review.js';
import { CONFIG_PATH, loadConfig } from '../../project/load-config.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import { reportOf } from '../../report/report.js';
import { print, printLines, tell, wantsColour } from '../../report/terminal/output.js';
import { withProgress } from '../../report/terminal/progress.js';
import { renderText } from '../../report/text.js';
import { addCommand } from '../add-command.js';

interface SetUpOptions extends CommonOptions {
  readonly global?: boolean;
}

const EXAMPLES = `
Examples:
  galley hook install     check each commit in this clone, and keep its derived files fresh
  galley hook run         what the hook runs; give this line to husky, lefthook or pre-commit
  git commit --no-verify  skip the hook once`;

/** A longer list of refreshed files ends with a count. */
const MAX_LISTED = 10;

export function register(program: Command): void {
  const hook = program.command('hook').description('install, remove or run the pre-commit hook');
  hook.addHelpText('afterAll', EXAMPLES);
  addCommand(hook, 'install')
    .description('install the hook, keeping any that is there')
    .option('--global', 'agree to change a hooks folder that all your repositories share')
    .action(install);
  addCommand(hook, 'uninstall')
    .description('remove the hook, and put back the one that was there')
    .option('--global', 'also remove it from a hooks folder that all your repositories share')
    .action(uninstall);
  addCommand(hook, 'run')
    .description('check what is staged against HEAD, then refresh and stage the derived files')
    .argument('[files...]', 'the files that the pre-commit framework was asked to check')
    .action(run);
}

async function install(options: SetUpOptions): Promise<void> {
  const [context, { installHook }] = await Promise.all([
    openWorkspace(options),
    import('../../hook/install.js'),
  ]);
  const repository = context.needRepository('The hook');
  // A wrong path should fail now, and not at the next commit.
  if (options.config !== undefined) await loadConfig(await context.snapshot(), { file: options.config });
  const command = [
    ...[process.execPath, realpathSync(process.argv[1] ?? ''), 'hook', 'run'],
    ...(options.config === undefined ? [] : ['--config', resolve(options.config)]),
    ...(options.cache ? [] : ['--no-cache']),
  ];
  printLines(await installHook(repository, { command, global: options.global }));
}

async function uninstall(options: SetUpOptions): Promise<void> {
  const [context, { uninstallHook }] = await Promise.all([
    openWorkspace(options),
    import('../../hook/install.js'),
  ]);
  printLines(await uninstallHook(context.needRepository('The hook'), options));
}

async function run(files: readonly string[], options: CommonOptions): Promise<void> {
  // Git names the index to every commit hook. Without that, someone has started `pre-commit run` by hand or in CI.
  const { PRE_COMMIT, PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to, GIT_INDEX_FILE } = process.env;
  const isOutsideCommit = PRE_COMMIT === '1' && GIT_INDEX_FILE === undefined;
  if (isOutsideCommit && from && to) return runCheck([`--base=${from}`, `--ref=${to}`], options);

  const { cache, needRepository, snapshot } = await openWorkspace(options);
  const repository = needRepository('The hook');
  const staged = await snapshot({ staged: true });
  const [commit, config] = await Promise.all([
    openPendingCommit(repository, staged, cache),
    loadConfig(staged, { file: options.config, cache }),
  ]);
  if (isOutsideCommit && asksForAllFiles(commit, files)) return runCheck([], options);

  const isLeftOut = !staged.entries.has(CONFIG_PATH) && existsSync(join(commit.root, CONFIG_PATH));
  if (isLeftOut && options.config === undefined)
    tell(`galley: ${CONFIG_PATH} is not in this commit, so the hook does not use it. Commit it too.`);
  const { project, findings, refresh } = await reviewCommit(commit, config, withProgress);

  if (findings.length > 0) {
    const { withExcerpts } = await import('../../report/quote.js');
    const report = { ...reportOf(await withExcerpts(project, findings)), compared: true };
    print(
      renderText(report, {
        colour: wantsColour(process.stdout),
        fixCommand: 'galley check --fix --base HEAD',
      }),
    );
  }
  if (hasErrors(findings)) {
    tell(
      'galley: The commit was stopped. Stage the repairs and commit again, or skip the check with --no-verify.',
    );
    process.exitCode = 1;
  } else if (refresh.files.length + refresh.removals.length > 0) {
    await stageRefresh(commit, refresh);
  }
}

/** pre-commit does not pass on --all-files. It shows in a file that is not staged, or in nothing being staged. */
function asksForAllFiles({ staged, parents: [head] }: Commit, files: readonly string[]): boolean {
  const isStaged = (path: string): boolean => {
    const [now, before] = [staged.entries.get(path), head.entries.get(path)];
    return now?.id !== before?.id || now?.mode !== before?.mode;
  };
  return !files.every(isStaged) || ![...staged.entries.keys(), ...head.entries.keys()].some(isStaged);
}

/** Runs `galley check` in this process. Unlike the hook, it writes nothing. */
async function runCheck(args: readonly string[], { config, cache }: CommonOptions): Promise<void> {
  const program = new Command('galley').exitOverride();
  (await import('./check.js')).register(program);
  const shared = [...(config === undefined ? [] : [`--config=${config}`]), ...(cache ? [] : ['--no-cache'])];
  await program.parseAsync(['check', ...args, ...shared], { from: 'user' });
}

async function stageRefresh(commit: Commit, writes: Writes): Promise<void> {
  const [{ saveHandEdits }, { stageWrites }] = await Promise.all([
    import('../../hook/hand-edits.js'),
    import('../../hook/stage.js'),
  ]);
  for (const note of await saveHandEdits(commit, writes)) tell(`galley: ${note}`);
  await stageWrites(commit, writes);
  const lines = [
    ...writes.files.map(({ path }) => `Refreshed and staged ${path}`),
    ...writes.removals.map((path) => `Removed ${path}`),
  ];
  const rest = lines.length - MAX_LISTED;
  printLines([...lines.slice(0, MAX_LISTED), ...(rest > 0 ? [`…and ${count(rest, 'more file')}`] : [])]);
}
