import { isAscii } from 'node:buffer';
import { join, posix } from 'node:path';
import type { TranscriptEntry } from '../config/keys/transcripts.js';
import { getOrCreate } from '../core/collections.js';
import { folderOf, relativePath, resolvePath, stemOf } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { encodeAs, firstUnencodable, LATIN_1, UTF_8 } from '../text/encodings.js';
import { positionAt, withLineFeeds } from '../text/lines.js';
import type { Play } from '../transcripts/command.js';
import { readInput } from '../transcripts/command.js';
import { RunFailure } from '../transcripts/failure.js';
import { runProgram } from '../transcripts/program.js';
import { decodeTranscript } from '../transcripts/recording.js';
import type { RunContext } from '../transcripts/run-context.js';
import { createGameFinder, detectGameEncoding, type GameEncoding } from './game.js';

// "cave.alan", line 2(11): 310 E : Identifier 'locatio' not defined.
const COMPILER_ERROR = /^"(.*)", line (\d+)\((\d+)\): (\d+) [EFS] : (.*)/gm;
const FILE_NOT_FOUND = '199';
const MAX_ERRORS = 10;

/** Plays solutions with `arun`, each game having been compiled once with `alan`. */
export function openAlan(runContext: RunContext): Play {
  const gameOf = createGameFinder(runContext.snapshot);
  const compiled = new Map<string, { library: string; encoding: Promise<GameEncoding> }>();

  return async ({ input, recording, entry }) => {
    const game = gameOf(input);
    const library = entry.library.join('\0');
    const build = getOrCreate(compiled, game, () => ({
      library,
      encoding: compile(runContext, game, entry),
    }));
    if (build.library !== library)
      throw new RunFailure(
        `${input}: Two entries play ${game}, each with another "library". Give both the same.`,
      );
    const isUtf8 = await isRecordedAsUtf8(runContext, recording, await build.encoding);
    return runProgram({
      command: ['arun', '-r', ...(isUtf8 ? ['-u'] : []), asOperand(`${stemOf(game)}.a3c`)],
      folder: join(runContext.root, folderOf(game)),
      stdin: await encodeSolution(runContext, input, isUtf8 ? UTF_8 : LATIN_1),
      limits: entry,
      place: input,
    });
  };
}

async function compile(runContext: RunContext, game: string, entry: TranscriptEntry): Promise<GameEncoding> {
  const folder = folderOf(game);
  const encoding = await detectGameEncoding(runContext, game, entry.library);
  await runProgram({
    command: [
      'alan',
      '-cc',
      ...(encoding.needsFlag ? ['-encoding', 'utf8'] : []),
      ...entry.library.flatMap((library) => ['-include', asOperand(relativePath(folder, library) || '.')]),
      asOperand(posix.basename(game)),
    ],
    folder: join(runContext.root, folder),
    limits: entry,
    place: game,
    explain: (stdout) => compilerErrors(game, decode(stdout).text),
  });
  return encoding;
}

/** The compiler's errors, each at its place in the repository. */
function compilerErrors(game: string, listing: string): string | undefined {
  const errors = [...listing.matchAll(COMPILER_ERROR)].map(([, file = '', line, column, code, text]) => {
    const advice = code === FILE_NOT_FOUND ? adviseOnMissingFile(text ?? '') : '';
    return `\n    ${resolvePath(folderOf(game), file.replaceAll('\\', '/')) ?? file}:${line}:${column}: ${text?.trim()}${advice}`;
  });
  if (errors.length === 0) return undefined;
  const rest = errors.length > MAX_ERRORS ? `\n    and ${errors.length - MAX_ERRORS} more` : '';
  return `${game}: The game does not compile.${errors.slice(0, MAX_ERRORS).join('')}${rest}`;
}

/** The compiler turns the name of an import into ISO-8859-1, which is not the file's name on Linux or macOS. */
function adviseOnMissingFile(message: string): string {
  return isAscii(Buffer.from(message)) || process.platform === 'win32'
    ? ' If it lies in another folder, name that in "library".'
    : ' The compiler cannot find a name with accents on this system. Rename the file.';
}

/** A recording keeps the encoding that it has or is declared to have. A new one takes its game's. */
async function isRecordedAsUtf8(
  runContext: RunContext,
  recording: string,
  game: GameEncoding,
): Promise<boolean> {
  const declared = (await runContext.fileSettings.encodingOf(recording))?.encoding;
  const bytes = await runContext.read(recording);
  const encoding = bytes && !isAscii(bytes) ? decode(bytes, declared).encoding : declared;
  return encoding?.startsWith('utf-') ?? game.isUtf8;
}

/** The solution as the interpreter wants it: with no BOM, and a line feed after every command. */
async function encodeSolution(runContext: RunContext, solution: string, encoding: string): Promise<Buffer> {
  const declared = (await runContext.fileSettings.encodingOf(solution))?.encoding;
  const text = withLineFeeds(decodeTranscript(await readInput(runContext, solution), declared)).replace(
    /(?<=[^\n])$/,
    '\n',
  );
  const bytes = encodeAs(text, encoding);
  if (bytes) return bytes;
  const character = firstUnencodable(text, encoding) ?? '';
  const { line, column } = positionAt(text, text.indexOf(character));
  throw new RunFailure(
    `${solution}:${line}:${column}: The game is played in ISO-8859-1, which has no "${character}". Replace it.`,
  );
}

/** Both programs take a name that starts with a hyphen for an option. */
function asOperand(path: string): string {
  return path.startsWith('-') ? `./${path}` : path;
}
