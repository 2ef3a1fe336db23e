import { type ChildProcess, fork } from 'node:child_process';
import { GalleyError } from '../../text/errors.js';
import { packagePath } from '../../text/package.js';
import { type Code, sourceOf } from './typst.js';

export interface Request {
  /** Read from the first request alone. */
  readonly fonts: readonly Buffer[];
  /** What has changed since the last request, by its path in Typst's workspace. */
  readonly files: ReadonlyMap<string, Buffer>;
  readonly source: string;
  readonly wants: 'pdf' | 'answer';
}

export type Reply<T = unknown> =
  { readonly error: string } | { readonly value: T; readonly warnings: readonly string[] };

/** Takes one request at a time. */
export interface Typesetter {
  addFile(path: string, bytes: Buffer): void;
  /** Evaluates a call into config/pdf/probes.typ. */
  ask<T>(probe: Code): Promise<Reply<T>>;
  pdf(source: string): Promise<Reply<Buffer>>;
  close(): void;
}

/**
 * Typst runs in a process of its own. Its binding reads the machine's fonts unless the environment hides them,
 * it cannot be interrupted, and a panic in it would take the App down.
 */
export function startTypesetter(fonts: readonly Buffer[]): Typesetter {
  const files = new Map<string, Buffer>();
  let unsent = new Map<string, Buffer>();
  let child = start();
  let isFresh = true;

  async function send<T>(source: string, wants: Request['wants']): Promise<Reply<T>> {
    if (!child.connected) [child, isFresh] = [start(), true];
    const request = { fonts: isFresh ? fonts : [], files: isFresh ? files : unsent, source, wants };
    [unsent, isFresh] = [new Map(), false];
    return exchange(child, request);
  }

  return {
    addFile(path, bytes) {
      files.set(path, bytes);
      unsent.set(path, bytes);
    },
    ask: (probe) => send(`#import "/probes.typ": *\n#${sourceOf(probe)}`, 'answer'),
    pdf: (source) => send(source, 'pdf'),
    close: () => void child.kill(),
  };
}

function start(): ChildProcess {
  const workspace = packagePath('config/pdf');
  const env = {
    FONTCONFIG_FILE: packagePath('config/pdf/fonts.conf'),
    HOME: workspace,
    USERPROFILE: workspace,
  };
  const stdio = ['ignore', 'ignore', 'pipe', 'ipc'] as const;
  return fork(packagePath('dist/typst.js'), [], {
    cwd: workspace,
    env,
    execArgv: [],
    serialization: 'advanced',
    stdio: [...stdio],
  });
}

function exchange<T>(child: ChildProcess, request: Request): Promise<Reply<T>> {
  return new Promise<Reply<T>>((resolve, reject) => {
    let log = '';
    child.stderr?.on('data', (chunk) => {
      log += chunk;
    });
    child.on('message', (reply) => resolve(reply as Reply<T>));
    child.on('error', (error) => reject(new GalleyError(`Typst could not be run: ${error.message}`)));
    child.on('close', (_, signal) => {
      // A panic aborts, and is the input's doing. Any other end would only repeat itself.
      if (signal === 'SIGABRT' || signal === 'SIGSEGV') resolve({ error: 'Typst gave up' });
      else reject(new GalleyError(`Typst stopped (${signal ?? log.trim()}), so no PDF was made.`));
    });
    child.send(request);
  }).finally(() => {
    child.stderr?.removeAllListeners('data');
    for (const event of ['message', 'error', 'close']) child.removeAllListeners(event);
  });
}
