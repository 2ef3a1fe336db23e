import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Manual } from '../../asciidoc/job.js';
import { messageOf } from '../../core/errors.js';
import { FORMATS } from '../../formats/index.js';
import { isPreviewable } from '../../preview/formats.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import { printLines, tell } from '../../report/terminal/output.js';
import { addCommand } from '../add-command.js';
import { parseAttribute } from '../build/arguments.js';

interface Options extends CommonOptions {
  readonly base?: string;
  readonly port?: number;
  readonly format?: string;
  readonly attribute?: Manual['attributes'];
}

const EXAMPLES = `
Examples:
  galley preview                    the repository's manual, or a list of them
  galley preview docs/manual.adoc   one manual
  galley preview --base main        with this branch's changes marked
  galley preview --format chunked   as a site, whatever the manual's formats`;

export function register(program: Command): void {
  addCommand(program, 'preview')
    .description('show a manual in your browser, and reload it at each edit')
    .argument('[manual]', 'the main file of the manual to open')
    .option('--base <rev>', 'mark what has changed since the merge base with this revision')
    .option('--port <number>', 'listen on this port; 0 takes any free one', parsePort)
    .addOption(
      new Option('--format <format>', "show this format, not the manual's own")
        .choices(FORMATS.filter(isPreviewable).map(({ name }) => name))
        .conflicts('base'),
    )
    .option('-a, --attribute <name=value>', 'set an AsciiDoc attribute; NAME! unsets it', parseAttribute)
    .addHelpText('after', EXAMPLES)
    .action(run);
}

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('Use a number from 0 to 65535.');
  return Number(text);
}

async function run(name: string | undefined, { attribute, ...options }: Options): Promise<void> {
  const workspace = await openWorkspace(options);
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  const failures = new Map<string, string | undefined>();
  const { runPreview } = await import('../../preview/preview.js');
  await runPreview(workspace, {
    ...options,
    cwd: process.cwd(),
    manual: name === undefined ? undefined : workspace.pathOf(name),
    attributes: attribute,
    signal: stop.signal,
    onListening(url) {
      printLines([`The preview is at ${url}`]);
      tell('It reloads at each edit. Ctrl-C stops.');
    },
    onRendered(source, { error }) {
      const failure = error ? messageOf(error) : undefined;
      if (failure && failure !== failures.get(source) && !stop.signal.aborted) tell(`galley: ${failure}`);
      failures.set(source, failure);
    },
  });
}
