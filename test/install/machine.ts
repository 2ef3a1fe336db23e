import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packagePath } from '../../src/core/package.js';

export const IS_WINDOWS = process.platform === 'win32';

/** A user's machine: an empty folder, a version of Node, and nothing from this checkout on PATH. */
export class Machine {
  readonly env: NodeJS.ProcessEnv;

  constructor(
    readonly home: string,
    /** Folders that go first on PATH. */
    programs: string[],
  ) {
    mkdirSync(home, { recursive: true });
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(?:PATH$|GIT_|GITHUB_|NODE$|npm_(?!config_(?:registry|cache|userconfig)$))/i.test(name),
    );
    const folders = (process.env.PATH ?? '')
      .split(delimiter)
      .filter((path) => !path.includes('node_modules'));
    this.env = {
      ...Object.fromEntries(inherited),
      PATH: [...programs, ...folders].join(delimiter),
      GIT_CONFIG_GLOBAL: '/dev/null',
      GIT_AUTHOR_NAME: 'Test',
      GIT_AUTHOR_EMAIL: 'test@example.com',
      GIT_COMMITTER_NAME: 'Test',
      GIT_COMMITTER_EMAIL: 'test@example.com',
      PRE_COMMIT_HOME: this.path('pre-commit'),
      npm_config_prefix: this.path('global'),
      npm_config_logs_dir: this.path('npm-logs'),
      npm_config_logs_max: '1000',
      npm_config_audit: 'false',
    };
  }

  path = (...parts: string[]) => join(this.home, ...parts);

  /** Returns what the program printed on stdout, and throws with all that it printed if it fails. */
  run(cwd: string, program: string, ...args: string[]): string {
    // On Windows, npm and the commands that it installs are batch files.
    const isBatch = IS_WINDOWS && /(?:^npm|\.cmd)$/.test(program);
    const options = { cwd, env: this.env, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    const line = [program, ...args].map((word) => (/^[\w-]+$/.test(word) ? word : `"${word}"`)).join(' ');
    const { status, stdout, stderr, error } = isBatch
      ? spawnSync(line, { ...options, shell: true })
      : spawnSync(program, args, options);
    if (status !== 0) throw new Error(`${line} failed.\n${error ?? ''}${stdout}${stderr}`);
    return stdout.trim();
  }

  /** The logs of every npm that has run here, including those that another npm started. */
  npmLogs(): string[] {
    const folder = this.path('npm-logs');
    return existsSync(folder)
      ? readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))
      : [];
  }
}

/** Installs a package from conda-forge into .build/, once, and returns the folder of its programs. */
export function fromCondaForge(spec: string): string {
  const prefix = packagePath(`.build/conda/${spec.replace('=', '-')}`);
  if (!existsSync(prefix)) {
    const args = ['create', '--quiet', '--yes', '--prefix', prefix, '--channel', 'conda-forge', spec];
    const { status, error } = spawnSync('micromamba', args, { stdio: ['ignore', 'ignore', 'inherit'] });
    if (status !== 0) throw new Error(`micromamba could not install ${spec}. ${error ?? ''}`);
  }
  if (!IS_WINDOWS) return join(prefix, 'bin');
  return [prefix, join(prefix, 'Scripts')].join(delimiter);
}
