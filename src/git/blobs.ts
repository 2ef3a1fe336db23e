import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { GalleyError, LimitError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { gitEnvironment, gitProgram } from './run.js';

interface Request {
  readonly id: string;
  readonly maxSize: number;
  readonly resolve: (bytes: Buffer) => void;
  readonly reject: (error: Error) => void;
}

const IDLE_MS = 5000;

export function tooLarge(size: number, maxSize: number): LimitError {
  return new LimitError(`it has ${(size / MIB).toFixed(1)} MiB, and the limit is ${maxSize / MIB} MiB`);
}

/**
 * Reads any number of blobs through one `git cat-file --batch`. Includes are discovered one at a time, so
 * the process must stay open between requests, which simple-git cannot do. It ends itself when idle.
 */
export class BlobReader {
  readonly #gitDir: string;
  #child: ChildProcessWithoutNullStreams | undefined;
  #idle: NodeJS.Timeout | undefined;
  #waiting: Request[] = [];
  #header = '';
  /** The blob that is arriving. One that is too large has no buffer, and is skipped. */
  #body: { size: number; received: number; bytes?: Buffer } | undefined;

  constructor(gitDir: string) {
    this.#gitDir = gitDir;
  }

  read(id: string, maxSize: number = Infinity): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      this.#child ??= this.#start();
      this.#waiting.push({ id, maxSize, resolve, reject });
      this.#setBusy(true);
      this.#child.stdin.write(`${id}\n`);
    });
  }

  #start(): ChildProcessWithoutNullStreams {
    // A submodule's core.worktree may name a folder that is gone, and git would fail to enter it.
    const env = gitEnvironment({ env: { GIT_DIR: this.#gitDir, GIT_WORK_TREE: this.#gitDir } });
    const child = spawn(gitProgram(), ['cat-file', '--batch'], { cwd: this.#gitDir, env, windowsHide: true });
    let stderr = '';
    const fail = (reason: string): void => {
      if (this.#child !== child) return;
      [this.#child, this.#body, this.#header] = [undefined, undefined, ''];
      for (const { reject } of this.#waiting.splice(0))
        reject(new GalleyError(`git cat-file failed: ${reason}`));
    };
    child.stdout.on('data', (chunk: Buffer) => this.#receive(chunk));
    child.stderr.on('data', (chunk: Buffer) => {
      stderr += chunk;
    });
    child.stdin.on('error', (error) => fail(stderr.trim() || error.message));
    child.on('error', (error) => fail(error.message));
    child.on('close', () => fail(stderr.trim() || 'it ended early'));
    return child;
  }

  /** Each answer is `ID blob SIZE\n`, the bytes and `\n`; or `ID missing\n`. */
  #receive(chunk: Buffer): void {
    for (let offset = 0; offset < chunk.length; ) {
      offset = this.#body ? this.#receiveBody(chunk, offset, this.#body) : this.#receiveHeader(chunk, offset);
    }
    if (this.#waiting.length === 0) this.#setBusy(false);
  }

  #receiveHeader(chunk: Buffer, offset: number): number {
    const end = chunk.indexOf(0x0a, offset);
    this.#header += chunk.toString('latin1', offset, end < 0 ? undefined : end);
    if (end < 0) return chunk.length;
    const size = Number(this.#header.split(' ')[2]);
    this.#header = '';
    if (Number.isNaN(size)) {
      const request = this.#waiting.shift();
      request?.reject(new GalleyError(`The repository lacks the object ${request.id}. Run "git fsck".`));
    } else {
      const fits = size <= (this.#waiting[0]?.maxSize ?? 0);
      this.#body = { size, received: 0, bytes: fits ? Buffer.allocUnsafeSlow(size) : undefined };
    }
    return end + 1;
  }

  #receiveBody(
    chunk: Buffer,
    offset: number,
    body: { size: number; received: number; bytes?: Buffer },
  ): number {
    const end = Math.min(chunk.length, offset + body.size + 1 - body.received);
    if (body.bytes) chunk.copy(body.bytes, body.received, offset, end);
    body.received += end - offset;
    if (body.received > body.size) {
      this.#body = undefined;
      const request = this.#waiting.shift();
      if (body.bytes) request?.resolve(body.bytes);
      else request?.reject(tooLarge(body.size, request.maxSize));
    }
    return end;
  }

  /** An idle reader does not keep Node running. */
  #setBusy(busy: boolean): void {
    const child = this.#child;
    if (!child) return;
    const pipes = [child.stdin, child.stdout, child.stderr] as Socket[];
    for (const handle of [child, ...pipes]) handle[busy ? 'ref' : 'unref']();
    clearTimeout(this.#idle);
    if (!busy) this.#idle = setTimeout(() => this.close(), IDLE_MS).unref();
  }

  /** Ends an idle process. A later read starts another. */
  close(): void {
    if (this.#waiting.length > 0) return;
    this.#child?.stdin.end();
    this.#child = undefined;
  }
}
