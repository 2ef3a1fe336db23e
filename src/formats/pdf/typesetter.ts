import { type ChildProcess, fork } from 'node:child_process';
import { GalleyError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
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

/** The signals that a bad input can cause. After any other, a restart would fail in the same way. */
const PANICS = ['SIGABRT', 'SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGTRAP'];
/** Windows has no signals, and ends a process that panics with one of these statuses. */
const WINDOWS_PANICS = [134, 0xc0000409, 0xc0000005, 0xc00000fd];

/**
 * Typst runs in a process of its own. Its binding reads the machine's fonts unless the environment hides them,
 * it cannot be interrupted, and a panic in it would take the App down. The fonts are read at the first request.
 */
export function startTypesetter(fonts: { readonly files: readonly Buffer[] }): Typesetter {
  const files = new Map<string, Buffer>();
  let unsent = new Map<string, Buffer>();
  let running = start();
  let isFresh = true;

  async function send<T>(source: string, wants: Request['wants']): Promise<Reply<T>> {
    const request = { fonts: isFresh ? fonts.files : [], files: isFresh ? files : unsent, source, wants };
    [unsent, isFresh] = [new Map(), false];
    const { child, ended } = running;
    const answered = new Promise<Reply<T>>((resolve) => {
      // A request that cannot be sent needs no handling, since `ended` then tells why.
      child.once('message', (reply) => resolve(reply as Reply<T>)).send(request, () => undefined);
    });
    const outcome = await Promise.race([answered, ended]);
    if (typeof outcome !== 'string') return outcome;
    if (!PANICS.includes(outcome)) throw new GalleyError(`Typst stopped, so no PDF was made: ${outcome}`);
    [running, isFresh] = [start(), true];
    return { error: 'it gave up' };
  }

  return {
    addFile(path, bytes) {
      files.set(path, bytes);
      unsent.set(path, bytes);
    },
    ask: (probe) => send(`#import "/probes.typ": *\n#${sourceOf(probe)}`, 'answer'),
    pdf: (source) => send(source, 'pdf'),
    close: () => void running.child.kill(),
  };
}

/** `ended` gives the signal that ended the process, or else its error output. */
function start(): { child: ChildProcess; ended: Promise<string> } {
  const workspace = packagePath('config/pdf');
  const child = fork(packagePath('dist/typst.js'), [], {
    cwd: workspace,
    env: { FONTCONFIG_FILE: packagePath('config/pdf/fonts.conf'), HOME: workspace, USERPROFILE: workspace },
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let log = '';
  child.stderr?.on('data', (chunk) => {
    log += chunk;
  });
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(message));
    child.on('close', (status, signal) =>
      resolve(
        signal ??
          (WINDOWS_PANICS.includes(status ?? 0) ? 'SIGABRT' : undefined) ??
          /^\w*Error: .*/m.exec(log)?.[0] ??
          log.trim(),
      ),
    );
  });
  return { child, ended };
}
