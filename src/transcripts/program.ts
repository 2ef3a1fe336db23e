import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { TranscriptEntry } from '../config/keys/transcripts.js';
import { hasCode, messageOf } from '../core/errors.js';
import { count } from '../core/words.js';
import { killTree } from '../workers/kill-tree.js';
import { withCleanup } from './cleanup.js';
import { quoteEndOfOutput, RunFailure, StartFailure } from './failure.js';

interface Invocation {
  readonly command: readonly string[];
  readonly folder: string;
  readonly stdin?: Buffer;
  readonly limits: Pick<TranscriptEntry, 'timeout' | 'maxOutput'>;
  /** The file that a failure is reported at. */
  readonly place: string;
  /** Explains a bad exit better than the end of the output would, where it can. */
  explain?(stdout: Buffer): string | undefined;
}

/** Galley's own credentials, the Action's inputs among them. An example has no use for them. */
const SECRET = /^(?:INPUT_.*|ACTIONS_.*_TOKEN|GITHUB_TOKEN|GH_TOKEN|PRIVATE_KEY|WEBHOOK_SECRET)$/i;

const HAS_GROUPS = process.platform !== 'win32';
const BATCH_ADVICE = 'A batch file needs a shell: write "run: [cmd, /c, NAME]".';

/** Runs a program with no shell, and gives its stdout. Nothing that it started outlives it. */
export function runProgram(invocation: Invocation): Promise<Buffer> {
  const [program = '', ...args] = invocation.command;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SECRET.test(name)));
  if (!HAS_GROUPS && /\.(?:cmd|bat)$/i.test(program))
    return Promise.reject(
      new StartFailure(invocation.place, `"${program}" is a batch file. ${BATCH_ADVICE}`),
    );
  // A group of its own lets us end its children with it. It also keeps Ctrl-C from reaching any of them.
  const child = spawn(program, args, {
    cwd: invocation.folder,
    env,
    detached: HAS_GROUPS,
    windowsHide: true,
  });
  return withCleanup(
    () => collectOutput(child, invocation),
    () => kill(child),
  );
}

function collectOutput(child: ChildProcessWithoutNullStreams, invocation: Invocation): Promise<Buffer> {
  const {
    command: [program = ''],
    stdin,
    limits,
    place,
  } = invocation;
  return new Promise((resolve, reject) => {
    const printed = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let size = 0;
    let failure: RunFailure | undefined;
    const stop = (problem: string, key: string): void => {
      failure ??= new RunFailure(
        `${place}: ${program} ${problem}, and was stopped. If it is not stuck, raise "${key}".`,
      );
      kill(child);
      // A process that left the group could hold the pipes open for ever.
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const timer = setTimeout(
      () => stop(`ran past the time limit of ${count(limits.timeout, 'second')}`, 'timeout'),
      limits.timeout * 1000,
    );

    for (const name of ['stdout', 'stderr'] as const) {
      child[name].on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size <= limits.maxOutput) printed[name].push(chunk);
        else stop(`printed past the output limit of ${count(limits.maxOutput, 'byte')}`, 'maxOutput');
      });
    }
    // A game may end before its input does.
    child.stdin.on('error', () => child.stdin.destroy());
    child.stdin.end(stdin);
    child.on('error', (error) => {
      failure ??= new StartFailure(place, whyNotStarted(program, error));
    });
    child.on('exit', () => kill(child));
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      const stdout = Buffer.concat(printed.stdout);
      if (failure || status === 0) return failure ? reject(failure) : resolve(stdout);
      const ending = signal ? `was killed by ${signal}` : `exited with status ${status}`;
      const quoted = quoteEndOfOutput(Buffer.concat(printed.stderr)) || quoteEndOfOutput(stdout);
      reject(new RunFailure(invocation.explain?.(stdout) ?? `${place}: ${program} ${ending}.${quoted}`));
    });
  });
}

function whyNotStarted(program: string, error: Error): string {
  if (hasCode(error, 'EACCES')) return `The program "${program}" is not executable. Run chmod +x on it.`;
  if (!hasCode(error, 'ENOENT')) return `The program "${program}" did not start: ${messageOf(error)}.`;
  if (/[\\/]/.test(program))
    return `The program "${program}" was not found. Its path counts from the input's folder.`;
  return /\s/.test(program)
    ? `The program "${program}" was not found. No shell reads "run", so make each word an item of its list.`
    : `The program "${program}" was not found. Install it, or add its folder to PATH.${HAS_GROUPS ? '' : ` ${BATCH_ADVICE}`}`;
}

function kill({ pid, exitCode }: ChildProcess): void {
  // Windows may already have given the id of a process that has ended to another.
  if (pid !== undefined && (HAS_GROUPS || exitCode === null)) killTree(pid);
}
