import { posix } from 'node:path';
import { resolveTarget } from '../../asciidoc/targets.js';
import { type Invocation, isKnown, parseAttribute, UNKNOWN } from './invocation.js';

const PROGRAM = /^(?:asciidoctor(?:-(pdf|epub3|revealjs)|j)?|asciidoc(?:\.py)?|a2x(?:\.py)?)(?:\.bat)?$/;
/** Commands that name the program without running it. */
const NOT_A_RUN = /^(?:install|add|update|which|command|type|hash|echo|printf|require|gem|mkdir|rm|cd)$/;

const LONG_OPTIONS: Readonly<Record<string, string>> = {
  attribute: 'a',
  backend: 'b',
  format: 'f',
  doctype: 'd',
  'base-dir': 'B',
  'out-file': 'o',
  'destination-dir': 'D',
  'source-dir': 'R',
  require: 'r',
  'load-path': 'I',
  'template-dir': 'T',
  'template-engine': 'E',
  'safe-mode': 'S',
  'conf-file': 'f',
};
const TAKES_VALUE = /^(?:[abfdBoDRrITES]|failure-level|log-level|eruby|[\w-]+-opts)$/;

export interface CommandPlace {
  readonly path: string;
  readonly line: number;
  /** The folders that the command may run in, the likeliest first. */
  readonly folders: readonly string[];
}

/** The invocation in a command's words, where the command runs Asciidoctor, AsciiDoc.py or a2x. */
export function readCommand(
  words: readonly string[],
  { path, line, folders }: CommandPlace,
): Invocation | undefined {
  const nameOf = (word: string): string =>
    posix.basename(word.replaceAll(UNKNOWN, '').replace(/^[@+-]+/, ''));
  const start = words.findIndex((word) => PROGRAM.test(nameOf(word)));
  if (start < 0 || words.slice(0, start).some((word) => NOT_A_RUN.test(nameOf(word)))) return undefined;

  const attributes = new Map<string, string | null>();
  const options = new Map<string, string>();
  const files: string[] = [];
  for (const [option, value] of readArguments(words.slice(start + 1))) {
    if (option === '') files.push(value);
    else if (option === 'a') attributes.set(...parseAttribute(value));
    else if (option === 'd') attributes.set('doctype', value);
    else options.set(option, value);
  }
  if (files.length + attributes.size === 0) return undefined;

  const inEachFolder = (target: string | undefined): string[] =>
    isKnown(target) ? folders.flatMap((folder) => resolveTarget(folder, target) ?? []) : [];
  return {
    path,
    line,
    folder: folders[0] ?? '',
    sources: files.flatMap(inEachFolder),
    isExact: true,
    backend: options.get('b') ?? PROGRAM.exec(nameOf(words[start] ?? ''))?.[1],
    attributes: Object.fromEntries([...attributes].filter(([name]) => name !== '' && isKnown(name))),
    mayHaveMore:
      files.filter((file) => file === UNKNOWN).length > 1 ||
      [...attributes.keys()].some((name) => !isKnown(name)),
    searchFolders: inEachFolder(options.get('B')),
  };
}

/** Each option with its value, by its short name. A file has the option ''. */
function* readArguments(words: string[]): Generator<[option: string, value: string]> {
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, long, attached] = /^--([\w-]+)(?:=(.*))?$/s.exec(word) ?? [];
    const [, short, rest] = /^-(\w)(.+)?$/s.exec(word) ?? [];
    const option = long === undefined ? short : (LONG_OPTIONS[long] ?? long);
    if (option === undefined) yield ['', word];
    else if (TAKES_VALUE.test(option)) yield [option, attached ?? rest ?? words.shift() ?? ''];
  }
}
