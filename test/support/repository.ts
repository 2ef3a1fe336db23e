import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const GALLEY = fileURLToPath(new URL('../../dist/galley.cjs', import.meta.url));
export const CONFIG = '.github/galley.yml';

/** Strings are written as UTF-8, and `null` deletes. */
export type Files = Record<string, string | Buffer | null>;

/** One byte for each character, as in `bytes('caf\xE9')`. */
export const bytes = (text: string) => Buffer.from(text, 'latin1');

/** A folder that is removed when the test ends. */
export function temporaryFolder(): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'galley-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** A folder to run the real git and the real command line in. */
export class TestRepository {
  constructor(readonly root: string) {}

  path = (path: string) => join(this.root, path);
  has = (path: string) => existsSync(this.path(path));
  read = (path: string) => readFileSync(this.path(path));
  text = (path: string) => this.read(path).toString();

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      if (content === null) {
        rmSync(this.path(path));
      } else {
        mkdirSync(dirname(this.path(path)), { recursive: true });
        writeFileSync(this.path(path), content);
      }
    }
    return this;
  }

  gitBytes = (...args: string[]) =>
    execFileSync('git', args, { cwd: this.root, stdio: 'pipe', maxBuffer: 2 ** 28 });
  git = (...args: string[]) =>
    this.gitBytes(...args)
      .toString()
      .trimEnd();

  /** Writes the files, commits everything, and returns the commit's id. */
  commit(files: Files = {}, message = 'Change') {
    this.write(files).git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', message);
    return this.git('rev-parse', 'HEAD');
  }

  run(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv; input?: string | Buffer } = {}) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [GALLEY, ...args], {
      cwd: this.path(options.cwd ?? '.'),
      env: { ...process.env, ...options.env },
      input: options.input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr };
  }

  galley = (...args: string[]) => this.run(args);

  /** `galley check --format json`, with each finding also in brief, as `path:line rule`. */
  check(...args: string[]) {
    const { status, stdout, stderr } = this.galley('check', '--format', 'json', ...args);
    if (status !== 0 && status !== 1) throw new Error(stderr);
    const result = JSON.parse(stdout);
    return { status, ...result, brief: result.findings.map((f: any) => `${f.path}:${f.line} ${f.rule}`) };
  }
}

/** A new repository on the branch `main`, with the files as its first commit where any are given. */
export function createRepository(files?: Files): TestRepository {
  const repository = new TestRepository(temporaryFolder());
  repository.git('init', '-q', '-b', 'main');
  if (files) repository.commit(files, 'Start');
  return repository;
}
