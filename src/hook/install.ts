import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { saveCopy } from '../build/saved-copies.js';
import { GalleyError } from '../core/errors.js';
import { shellWord } from '../core/printable.js';
import { realPathOf, statOnDisk } from '../git/disk.js';
import { gitValue, type Repository } from '../git/repository.js';
import { writeFile } from '../git/write.js';
import { COMMAND_SETTING, EARLIER_HOOK, hookScript, isGalleyScript } from './script.js';

const HOOK = 'pre-commit';

interface HooksFolder {
  readonly folder: string;
  /** Whether the user's or the machine's git configuration gives it to other repositories too. */
  readonly isShared: boolean;
}

export interface InstallOptions {
  /** Node, Galley's script and the arguments that run the hook. */
  readonly command: readonly string[];
  /** Consent to change a folder that other repositories use. */
  readonly global?: boolean;
}

/** Installs the hook, or brings it up to date, and returns what the user should be told. */
export async function installHook(
  repository: Repository,
  { command, global }: InstallOptions,
): Promise<string[]> {
  const { folder, isShared } = await findHooks(repository);
  const [hook, earlier] = [join(folder, HOOK), join(folder, EARLIER_HOOK)];
  const present = textOf(hook);
  const isOurs = isGalleyScript(present ?? '');
  if (!isOurs && /^[^#\n]*\bgalley\S* hook run/m.test(present ?? '')) return [`${hook} already runs Galley.`];
  if (isShared && !global && !isOurs) {
    throw new GalleyError(
      `core.hooksPath makes ${folder} the hooks folder of all your repositories, so nothing was changed. ` +
        'Add --global to put the hook there; it runs Galley only in repositories where you install it.',
    );
  }

  const notes = isOurs && isShared && !global ? [] : writeHook(repository, { folder, isShared });
  await setCommand(repository, command.map(toShellWord).join(' '));
  if (existsSync(earlier)) notes.push(`The hook that was there is now ${earlier}, and runs first.`);
  if (folder.endsWith(join('.husky', '_')))
    notes.push(
      'husky rewrites that folder. For a lasting hook, add "npx --no galley hook run" to .husky/pre-commit.',
    );
  return [`${isOurs ? 'The hook is installed' : 'Installed the hook'} at ${hook}.`, ...notes];
}

/** Takes the hook away, puts back the one that it replaced, and returns what the user should be told. */
export async function uninstallHook(
  repository: Repository,
  { global }: { readonly global?: boolean },
): Promise<string[]> {
  const { folder, isShared } = await findHooks(repository);
  const [hook, earlier] = [join(folder, HOOK), join(folder, EARLIER_HOOK)];
  await setCommand(repository, undefined);
  if (!isGalleyScript(textOf(hook) ?? '')) return [`Galley has installed no hook at ${hook}.`];
  if (isShared && !global)
    return [`The hook no longer runs Galley in this repository. Add --global to remove ${hook} for all.`];

  const notes = saveIfEdited(repository, { folder, isShared });
  if (!statOnDisk(folder, EARLIER_HOOK)) {
    rmSync(hook);
    return [`Removed the hook at ${hook}.`, ...notes];
  }
  renameSync(earlier, hook);
  return [`Removed Galley's hook, and put the earlier one back at ${hook}.`, ...notes];
}

/** The hook is a shell script on Windows too, where git's own shell runs it. That shell wants forward slashes. */
function toShellWord(word: string): string {
  return shellWord(word.replaceAll(sep, '/'));
}

async function setCommand(repository: Repository, command: string | undefined): Promise<void> {
  const change =
    command === undefined ? ['--unset-all', COMMAND_SETTING] : ['--replace-all', COMMAND_SETTING, command];
  // Git exits with 5 where there is nothing to unset.
  await repository.git(['config', '--local', ...change], { sets: [COMMAND_SETTING], allowStatus: [5] });
}

function writeHook(repository: Repository, hooks: HooksFolder): string[] {
  const { folder, isShared } = hooks;
  const [hook, earlier] = [join(folder, HOOK), join(folder, EARLIER_HOOK)];
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new GalleyError(`core.hooksPath is ${folder}, which is not a folder. Unset it, or name a folder.`);
  mkdirSync(folder, { recursive: true });
  const isOurs = isGalleyScript(textOf(hook) ?? '');
  const notes = isOurs ? saveIfEdited(repository, hooks) : [];
  if (!isOurs && statOnDisk(folder, HOOK)) {
    if (statOnDisk(folder, EARLIER_HOOK) && textOf(earlier) !== textOf(hook))
      throw new GalleyError(`Both ${hook} and ${earlier} exist. Merge or delete one, and install again.`);
    renameSync(hook, earlier);
  }
  writeFile(folder, {
    path: HOOK,
    bytes: Buffer.from(hookScript(textOf(earlier), isShared)),
    executable: true,
  });
  return notes;
}

function saveIfEdited(repository: Repository, { folder, isShared }: HooksFolder): string[] {
  const bytes = readFileSync(join(folder, HOOK));
  // Git may have checked a committed script out with CRLF.
  if (bytes.toString().replaceAll('\r\n', '\n') === hookScript(textOf(join(folder, EARLIER_HOOK)), isShared))
    return [];
  return [`The script was not as Galley writes it. A copy is at ${saveCopy(repository, HOOK, bytes)}.`];
}

async function findHooks(repository: Repository): Promise<HooksFolder> {
  const { root, commonDir } = repository;
  if (!root) throw new GalleyError('This repository has no work tree, so no commit is made in it.');
  const [path = '', settings = ''] = await Promise.all([
    gitValue(repository, ['rev-parse', '--git-path', 'hooks']),
    // global\t/home/ann/hooks, a line for each file that sets it
    gitValue(repository, ['config', '--show-scope', '--type=path', '--get-all', 'core.hooksPath']),
  ]);
  const folder = realPathOf(resolve(root, path));
  const isInside = [root, commonDir].some((top) => isWithin(realPathOf(top), folder));
  const shared = [...settings.matchAll(/^(?:global|system)\t(.*)/gm)];
  const isShared = !isInside && shared.some(([, value = '']) => realPathOf(resolve(root, value)) === folder);
  return { folder, isShared };
}

function isWithin(top: string, path: string): boolean {
  // On Windows, the way to a path on another drive is absolute.
  const way = relative(top, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

function textOf(file: string): string | undefined {
  return existsSync(file) && statSync(file).isFile() ? readFileSync(file, 'utf8') : undefined;
}
