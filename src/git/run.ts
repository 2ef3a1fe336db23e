import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { simpleGit } from 'simple-git';
import { once } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { pathBytes, pathFromBytes } from '../core/paths.js';

export interface GitOptions {
  readonly input?: Buffer | string;
  /** Added to the environment. An undefined value removes the variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Settings for this command. They travel in the environment, so a token among them is in no argument list. */
  readonly config?: Readonly<Record<string, string>>;
  /** The settings that a `git config` command changes. simple-git warns of any that it was not told of. */
  readonly sets?: readonly string[];
  /** Exit statuses besides 0 that are answers, not failures. */
  readonly allowStatus?: readonly number[];
  readonly signal?: AbortSignal;
}

export class GitError extends GalleyError {
  override name = 'GitError';
  readonly status: number;
  readonly stderr: string;

  constructor(command: string, status: number, stderr: string) {
    super(`git ${command} failed: ${stderr.trim() || `exit status ${status}`}`);
    this.status = status;
    this.stderr = stderr;
  }
}

/** What git tells a hook, and what users set to place their repository and configuration. */
const INHERITED =
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|CEILING_DIRECTORIES|EXEC_PATH|CONFIG_(?:GLOBAL|SYSTEM|NOSYSTEM)|(?:AUTHOR|COMMITTER)_\w+|SSL_\w+)$/i;

/** The first version that reads settings from the environment, which is how a token reaches git. */
export const MIN_GIT_VERSION = '2.31';
const USAGE_STATUS = 129;

type Setting = readonly [key: string, value: string];

const IS_WINDOWS = process.platform === 'win32';

/** The program to start. Windows would look for `git.exe` in the repository before it looks on PATH. */
export const gitProgram: () => string = once(() => {
  const folders = IS_WINDOWS ? (process.env.PATH ?? '').split(delimiter).filter(isAbsolute) : [];
  return folders.map((folder) => join(folder, 'git.exe')).find(existsSync) ?? 'git';
});

// Paths in a clone under the App's data folder pass the 260 characters that Windows allows by default.
const processSettings: Setting[] = IS_WINDOWS ? [['core.longpaths', 'true']] : [];

/** Gives a setting to every git that Galley starts from now on, and to no other program. */
export function addGitSetting(key: string, value: string): void {
  processSettings.push([key, value]);
}

/** The user's own settings from the environment, and then Galley's, which override them. */
function listSettings({ config = {} }: GitOptions): Setting[] {
  const { env } = process;
  const settings: Setting[] = [];
  for (let index = 0; index < Number(env.GIT_CONFIG_COUNT); index++) {
    const key = env[`GIT_CONFIG_KEY_${index}`];
    if (!key)
      throw new GalleyError(
        `GIT_CONFIG_COUNT is ${env.GIT_CONFIG_COUNT}, but GIT_CONFIG_KEY_${index} is not set.`,
      );
    settings.push([key, env[`GIT_CONFIG_VALUE_${index}`] ?? '']);
  }
  return [...settings, ...processSettings, ...Object.entries(config)];
}

export function gitEnvironment(options: GitOptions): Record<string, string> {
  const settings = listSettings(options);
  const all = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) =>
        /^GIT_/i.test(name)
          ? INHERITED.test(name)
          : !/^(?:EDITOR|VISUAL|PAGER|PREFIX|SSH_ASKPASS)$/i.test(name),
      ),
    ),
    GIT_TERMINAL_PROMPT: '0',
    GIT_LITERAL_PATHSPECS: '1',
    GIT_CONFIG_COUNT: settings.length > 0 ? String(settings.length) : undefined,
    ...Object.fromEntries(settings.map(([key], index) => [`GIT_CONFIG_KEY_${index}`, key])),
    ...Object.fromEntries(settings.map(([, value], index) => [`GIT_CONFIG_VALUE_${index}`, value])),
    ...options.env,
  };
  return Object.fromEntries(
    Object.entries(all).filter((pair): pair is [string, string] => pair[1] !== undefined),
  );
}

/** Runs one git command and returns its output, byte for byte. */
export async function runGit(
  cwd: string,
  args: readonly string[],
  options: GitOptions = {},
): Promise<Buffer> {
  if (options.config) await requireGitVersion();
  const env = gitEnvironment(options);
  let outcome: { exitCode: number; stdOut: Buffer[]; stdErr: Buffer[] } | undefined;
  await simpleGit({
    baseDir: cwd,
    binary: gitProgram(),
    allowEnvironment: Object.keys(env),
    allowConfig: [...listSettings(options).map(([key]) => key), ...(options.sets ?? [])],
    unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeCustomBinary: IS_WINDOWS },
    completion: { onClose: true, onExit: false },
    abort: options.signal,
    // simple-git leaves stdin open when the input is empty, and git would wait for ever; an empty Buffer closes it.
    input: () => Buffer.from(options.input ?? ''),
    // Its own result is a lossy string, and it takes a silent failure for success.
    errors: (_, result) => {
      outcome = { ...result, stdOut: result.stdOut.splice(0) };
      return undefined;
    },
  })
    .env(env)
    // It waits 50 ms after a command that printed nothing, unless it has seen a chunk.
    .outputHandler((_, stdout) => stdout.once('end', () => stdout.emit('data', Buffer.alloc(0))))
    .raw([...args]);

  options.signal?.throwIfAborted();
  const { exitCode = -1, stdOut = [], stdErr = [] } = outcome ?? {};
  if (exitCode === 0 || options.allowStatus?.includes(exitCode)) return Buffer.concat(stdOut);
  const stderr = Buffer.concat(stdErr).toString();
  if (exitCode < 0 && stderr.includes('ENOENT'))
    throw new GalleyError('Galley needs git, and found none on PATH.');
  // An old git answers an option that it does not know with its usage.
  if (exitCode === USAGE_STATUS && args[0] !== 'version') await requireGitVersion();
  throw new GitError(args[0] ?? '', exitCode, stderr);
}

let checkedVersion: string | undefined;

/** Returns the version of the git on PATH, and throws if that is too old. */
export async function requireGitVersion(): Promise<string> {
  if (checkedVersion) return checkedVersion;
  // git version 2.39.5 (Apple Git-154)
  const output = await runGit(dirname(process.execPath), ['version']);
  const [version = 'unknown'] = /\d+\.\d+(?:\.\d+)?/.exec(output.toString()) ?? [];
  if (version.localeCompare(MIN_GIT_VERSION, 'en', { numeric: true }) < 0)
    throw new GalleyError(
      `Galley needs git ${MIN_GIT_VERSION} or later, and the git on PATH is ${version}. Install a newer git.`,
    );
  checkedVersion = version;
  return version;
}

/** The records of `-z` output. */
export function splitRecords(output: Buffer): string[] {
  const text = output.toString();
  const records = text.includes('\ufffd')
    ? output
        .toString('latin1')
        .split('\0')
        .map((record) => pathFromBytes(Buffer.from(record, 'latin1')))
    : text.split('\0');
  return records.filter((record) => record !== '');
}

/** Records as `-z` input. */
export function joinRecords(records: readonly string[]): Buffer {
  return pathBytes(records.map((record) => `${record}\0`).join(''));
}
