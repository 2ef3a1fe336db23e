import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';

/** Strings are written as UTF-8, and `null` deletes. A mode makes an executable, a symlink, or a submodule at that commit. */
export type Files = Record<string, string | Buffer | null | { mode: string; content: string | Buffer }>;

/** Git as the server runs it: with nobody's configuration. */
export const GIT_ENVIRONMENT = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'author',
  GIT_AUTHOR_EMAIL: 'author@example.com',
  GIT_COMMITTER_NAME: 'GitHub',
  GIT_COMMITTER_EMAIL: 'noreply@example.com',
};

/** A real bare repository. Its methods are synchronous, so that each request sees and leaves a whole state. */
export class Bare {
  constructor(readonly gitDir: string) {
    mkdirSync(gitDir, { recursive: true });
    this.git('init', '-q', '--bare', '--template=', '-b', 'main');
  }

  run(args: string[], input?: string | Buffer, env: object = {}) {
    return execFileSync('git', args, {
      cwd: this.gitDir,
      env: { ...GIT_ENVIRONMENT, ...env },
      input,
      stdio: 'pipe',
      maxBuffer: 2 ** 30,
    });
  }

  git = (...args: string[]) => this.run(args).toString().trimEnd();

  /** The output, or undefined where git says no. */
  ask(...args: string[]) {
    const { status, stdout } = spawnSync('git', args, {
      cwd: this.gitDir,
      env: GIT_ENVIRONMENT,
      maxBuffer: 2 ** 30,
    });
    return status === 0 ? stdout : undefined;
  }

  /** The commit that a branch, a tag or any revision names. */
  head = (ref = 'main') => this.ask('rev-parse', '-q', '--verify', `${ref}^{commit}`)?.toString().trim();
  read = (ref: string, path: string) => this.ask('cat-file', 'blob', `${ref}:${path}`);
  list = (ref: string) => this.git('ls-tree', '-rz', '--name-only', ref).split('\0').filter(Boolean);
  isAncestor = (older: string, newer: string) => !!this.ask('merge-base', '--is-ancestor', older, newer);

  /** Branches and tags, each with the object that it points to. */
  refs() {
    const lines = this.git('for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads', 'refs/tags');
    return new Map(lines ? lines.split('\n').map((line) => line.split(' ') as [string, string]) : []);
  }

  /** Points `ref` at a new commit on `parent`. */
  commit(
    ref: string,
    parent: string | undefined,
    files: Files,
    message: string,
    login: string,
    time: number,
  ) {
    const data = (content: string | Buffer) => [`data ${Buffer.byteLength(content)}\n`, content, '\n'];
    const changes = Object.entries(files).flatMap(([path, file]) => {
      if (file === null) return [`D ${JSON.stringify(path)}\n`];
      const { mode, content } =
        typeof file === 'string' || Buffer.isBuffer(file) ? { mode: '100644', content: file } : file;
      if (mode === '160000') return [`M ${mode} ${content} ${JSON.stringify(path)}\n`];
      return [`M ${mode} inline ${JSON.stringify(path)}\n`, ...data(content)];
    });
    const stream = [
      `commit ${ref}\nmark :1\ncommitter ${login} <${login}@example.com> ${Math.floor(time / 1000)} +0000\n`,
      ...data(`${message}\n`),
      parent ? `from ${parent}\n` : '',
      ...changes,
      '\nget-mark :1\n',
    ];
    const input = Buffer.concat(stream.map((part) => Buffer.from(part)));
    return this.run(['fast-import', '--quiet', '--force'], input).toString().trim();
  }

  /** A merge commit that no ref points to yet. */
  mergeCommit(base: string, head: string, message: string) {
    const tree = this.git('merge-tree', '--write-tree', base, head);
    return this.sign(this.git('commit-tree', tree, '-p', base, '-p', head, '-m', message));
  }

  /** A copy of a commit with the header that GitHub's signature adds. Nobody could verify it. */
  sign(commit: string) {
    const text = this.run(['cat-file', 'commit', commit]).toString().replace('\n\n', '\ngpgsig stand-in\n\n');
    return this.run(['hash-object', '-w', '-t', 'commit', '--stdin'], text).toString().trim();
  }

  isSigned = (commit: string) => /^gpgsig /m.test(this.git('cat-file', 'commit', commit));
}
