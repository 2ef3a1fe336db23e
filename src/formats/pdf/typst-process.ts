// The program that `typesetter.ts` starts. It answers each request in turn, and ends with its parent.
import { join } from 'node:path';
import { NodeCompiler, type NodeError } from '@myriaddreamin/typst-ts-node-compiler';
import { messageOf } from '../../core/errors.js';
import type { Reply, Request } from './typesetter.js';

let compiler: NodeCompiler | undefined;

function messagesOf(problems: NodeError | null): string[] {
  return (problems?.shortDiagnostics ?? []).map(({ message }: { message: string }) =>
    message.replace(/, hints: .*/s, ''),
  );
}

function answer({ fonts, files, source, wants }: Request): Reply {
  compiler ??= NodeCompiler.create({ workspace: process.cwd(), fontArgs: [{ fontBlobs: [...fonts] }] });
  for (const [path, bytes] of files) compiler.mapShadow(join(process.cwd(), path), bytes);
  const outcome = compiler.compile({ mainFileContent: source });
  const document = outcome.result;
  if (!document) return { error: messagesOf(outcome.takeError())[0] ?? 'Typst gave no reason' };
  const warnings = messagesOf(outcome.takeWarnings());
  if (wants === 'answer')
    return { warnings, value: compiler.query(document, { selector: '<answer>', field: 'value' })[0] };
  // What the layout remembered is of no use to the export, which can then reuse the memory.
  compiler.evictCache(0);
  return { warnings, value: compiler.pdf(document, { creationTimestamp: 0 }) };
}

process.on('message', (request: Request) => {
  try {
    process.send?.(answer(request));
  } catch (error) {
    process.send?.({ error: messageOf(error) } satisfies Reply);
  }
});
