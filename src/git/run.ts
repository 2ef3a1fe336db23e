import { simpleGit } from 'simple-git';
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
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|CEILING_DIRECTORIES|EXEC_PATH|CONFIG_(?:GLOBAL|SYSTEM|NOSYSTEM)|(?:AUTHOR|COMMITTER)_\w+|SSL_\w+)$/;

export function gitEnvironment({ env, config = {} }: GitOptions): Record<string, string> {
  const settings = Object.entries(config);
  const all = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) =>
        name.startsWith('GIT_')
          ? INHERITED.test(name)
          : !/^(?:EDITOR|VISUAL|PAGER|PREFIX|SSH_ASKPASS)$/i.test(name),
      ),
    ),
    GIT_TERMINAL_PROMPT: '0',
    GIT_LITERAL_PATHSPECS: '1',
    GIT_CONFIG_COUNT: settings.length > 0 ? String(settings.length) : undefined,
    ...Object.fromEntries(settings.map(([key], index) => [`GIT_CONFIG_KEY_${index}`, key])),
    ...Object.fromEntries(settings.map(([, value], index) => [`GIT_CONFIG_VALUE_${index}`, value])),
    ...env,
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
  const env = gitEnvironment(options);
  let outcome: { exitCode: number; stdOut: Buffer[]; stdErr: Buffer[] } | undefined;
  await simpleGit({
    baseDir: cwd,
    allowEnvironment: Object.keys(env),
    allowConfig: [...Object.keys(options.config ?? {}), ...(options.sets ?? [])],
    unsafe: { allowUnsafeConfigEnvCount: true },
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
  throw new GitError(args[0] ?? '', exitCode, stderr);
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
