// Runs TeX's programs in a temporary folder, with no shell escape and no access to other folders.
import { execFile } from 'node:child_process';
import { access, constants, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { FormatUnavailableError } from '../../core/errors.js';

const TIMEOUT_SECONDS = 100;

/** What TeX needs to find its own files. Nothing else is passed on, so no secret is, and no looser setting. */
const INHERITED =
  /^(?:PATH|HOME|USERPROFILE|SYSTEMROOT|APPDATA|LOCALAPPDATA|TEXMF(?:HOME|VAR|CONFIG|LOCAL))$/i;

const SETTINGS = {
  openin_any: 'p',
  openout_any: 'p',
  shell_escape: 'f',
  // The same sources give the same bytes.
  SOURCE_DATE_EPOCH: '0',
  FORCE_SOURCE_DATE: '1',
  TZ: 'UTC',
  max_print_line: '1000',
};

export async function findProgram(name: string): Promise<string | undefined> {
  // A relative entry would find a file of the repository.
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter((entry) => isAbsolute(entry))) {
    const path = join(folder, process.platform === 'win32' ? `${name}.exe` : name);
    const isThere = await access(path, constants.X_OK).then(
      () => true,
      () => false,
    );
    if (isThere) return path;
  }
  return undefined;
}

export interface WorkFolder {
  write(name: string, bytes: Buffer | string): Promise<void>;
  /** Undefined where there is no such file. */
  read(name: string): Promise<Buffer | undefined>;
  /** Gives what the program printed, and whether it succeeded. */
  run(program: string, args: readonly string[]): Promise<{ isDone: boolean; output: string }>;
}

export async function inWorkFolder<T>(work: (folder: WorkFolder) => Promise<T>): Promise<T> {
  const root = await mkdtemp(join(tmpdir(), 'galley-tex-'));
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
  const options = {
    cwd: root,
    env: { ...Object.fromEntries(inherited), ...SETTINGS },
    timeout: TIMEOUT_SECONDS * 1000,
    killSignal: 'SIGKILL',
    maxBuffer: 64 << 20,
    windowsHide: true,
  } as const;
  try {
    return await work({
      async write(name, bytes) {
        await mkdir(dirname(join(root, name)), { recursive: true });
        await writeFile(join(root, name), bytes);
      },
      read: (name) => readFile(join(root, name)).catch(() => undefined),
      run: (program, args) =>
        new Promise((resolve, reject) => {
          const child = execFile(program, args, options, (error, stdout, stderr) => {
            if (!error?.killed) return resolve({ isDone: !error, output: stdout + stderr });
            reject(
              new FormatUnavailableError(
                `${program} ran for more than ${TIMEOUT_SECONDS} seconds, and was stopped.`,
              ),
            );
          });
          child.stdin?.end();
        }),
    });
  } finally {
    await rm(root, { recursive: true, force: true });
  }
}
