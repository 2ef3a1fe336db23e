import { type BigIntStats, existsSync, fstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { type CodeModes, FORMAT_MODES, PARAMETER_MODES } from '../../alan/codes.js';
import { type GameString, gameStrings } from '../../alan/text.js';
import { openFileSettings } from '../../config/file-settings.js';
import { once } from '../../core/collections.js';
import { GalleyError, hasCode, messageOf } from '../../core/errors.js';
import { resolvePath } from '../../core/paths.js';
import { printable } from '../../core/printable.js';
import { realPathOf } from '../../git/disk.js';
import { parseLfsPointer } from '../../git/lfs.js';
import { CONFIG_PATH, loadConfig } from '../../project/load-config.js';
import { type CommonOptions, openWorkspace } from '../../project/workspace.js';
import { print } from '../../report/terminal/output.js';
import { decode, isBinary } from '../../text/decode.js';
import { bareLines, withLineFeeds } from '../../text/lines.js';
import { addCommand } from '../add-command.js';

interface Options extends CommonOptions, CodeModes {
  readonly output?: string;
  readonly force?: boolean;
  readonly lineNumbers: boolean;
}

const STDIN = '-';

const EXAMPLES = `
Examples:
  galley text game.alan                               each string, after its line number
  galley text --no-line-numbers -o proof.txt lib/*.i  plain text for a proofreader`;

export function register(program: Command): void {
  addCommand(program, 'text')
    .description('print the text that players of an ALAN game can see, for proofreading')
    .argument('[file...]', 'ALAN sources; with none, or with -, stdin')
    .option('-o, --output <file>', 'write to this file, not to stdout')
    .option('--force', 'let --output replace a file that exists')
    .option('--no-line-numbers', 'leave out the line numbers')
    .addOption(
      new Option('--format-codes <mode>', 'what to do with $p, $n, $i, $t and $$')
        .choices(FORMAT_MODES)
        .default('apply'),
    )
    .addOption(
      new Option('--parameter-codes <mode>', 'what to do with $o, $v, $a, $l and $1 to $9')
        .choices(PARAMETER_MODES)
        .default('capitals'),
    )
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(names: readonly string[], options: Options): Promise<void> {
  if (names.length === 0 && process.stdin.isTTY)
    throw new GalleyError('Name an ALAN source, or pipe one in.');
  const files = names.length > 0 ? names : [STDIN];
  const declaredEncoding = encodingFinder(options);
  const listings: string[] = [];
  for (const file of files) {
    const name = file === STDIN ? '(stdin)' : file;
    const bytes = file === STDIN ? await buffer(process.stdin) : readSource(file);
    if (parseLfsPointer(bytes))
      throw new GalleyError(`${name} is only a Git LFS pointer. Run "git lfs pull" to get the file.`);
    if (isBinary(bytes))
      throw new GalleyError(
        `${name} holds a NUL byte, so it is not text. Name the game's source, not its story file.`,
      );
    const { text } = decode(bytes, file === STDIN ? undefined : await declaredEncoding(file));
    const strings = gameStrings(withLineFeeds(text), name, options);
    const heading = files.length > 1 ? `${listings.length > 0 ? '\n' : ''}==> ${name} <==\n` : '';
    listings.push(heading + strings.map((string) => listed(string, options.lineNumbers)).join(''));
  }

  // A pipe or a file ends up on a terminal too, so control characters are always shown as text.
  const listing = bareLines(listings.join(''))
    .map((line) => `${printable(line)}\n`)
    .join('');
  if (options.output !== undefined && options.output !== STDIN)
    save(options.output, listing, files, options.force);
  else print(listing);
}

/** A string's further lines are indented, so that every line that starts with a number is a new string. */
function listed({ line, text }: GameString, isNumbered: boolean): string {
  const label = isNumbered ? `${line}: ` : '';
  return `${label}${text.replace(/\n(?!\n)/g, `\n${' '.repeat(label.length)}`)}\n`;
}

/** What the repository around the current folder declares of a file, where the file is in it. */
function encodingFinder(options: Options): (file: string) => Promise<string | undefined> {
  const open = once(async () => {
    const { root, repository, cache, snapshot: take } = await openWorkspace(options);
    // Any other folder could be a whole home directory, which is no project to be read through.
    if (!repository && !options.config && !existsSync(join(root, CONFIG_PATH))) return undefined;
    const snapshot = await take();
    return {
      root,
      ...openFileSettings(snapshot, await loadConfig(snapshot, { file: options.config, cache })),
    };
  });
  return async (file) => {
    const project = await open();
    const path =
      project &&
      resolvePath(
        '',
        relative(
          realPathOf(project.root),
          join(realPathOf(dirname(resolve(file))), basename(file)),
        ).replaceAll(sep, '/'),
      );
    return path === undefined ? undefined : (await project?.encodingOf(path))?.encoding;
  };
}

function readSource(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) throw new GalleyError(`There is no file ${file}.`);
    if (hasCode(error, 'EISDIR')) throw new GalleyError(`${file} is a folder. Name the sources in it.`);
    throw error;
  }
}

function save(output: string, listing: string, sources: readonly string[], force = false): void {
  const target = statSync(output, { throwIfNoEntry: false, bigint: true });
  const isTarget = ({ dev, ino }: BigIntStats): boolean => dev === target?.dev && ino === target.ino;
  if (
    sources.some((file) =>
      isTarget(file === STDIN ? fstatSync(0, { bigint: true }) : statSync(file, { bigint: true })),
    )
  )
    throw new GalleyError(`${output} is a source of this very listing. Choose another --output.`);
  if (target?.isDirectory()) throw new GalleyError(`--output ${output} is a folder. Name a file.`);
  try {
    writeFileSync(output, listing, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    if (hasCode(error, 'EEXIST'))
      throw new GalleyError(`${output} already exists. Add --force to replace it.`);
    if (hasCode(error, 'ENOENT'))
      throw new GalleyError(`The folder of ${output} does not exist. Make it first.`);
    throw new GalleyError(`Cannot write ${output}: ${messageOf(error)}.`);
  }
}
