import { virtualPath } from '../../asciidoc/targets.js';
import { folderOf } from '../../core/paths.js';
import { BuildSyntaxError, bounded, type Invocation, UNKNOWN } from './invocation.js';
import { readShell } from './shell.js';

/** A comment, or a string: in quotes or backticks, as a `%` literal, or as a here-document. */
const STRING =
  /(?<=^|\s)#(?!\{).*|"((?:#\{[^}]*\}|\\[\s\S]|[^"\\])*)"|`((?:\\[\s\S]|[^`\\])*)`|'((?:\\.|[^'\\\n])*)'|%[xQqWw]?(?:\(([^)]*)\)|\[([^\]]*)\])|<<[~-]?(?<end>[A-Z_]+).*\n([\s\S]*?)^\s*\k<end>$/gm;
const ASSIGNED_NAME = /([@$]?\w+)\s*(?:\|\|)?=\s*$/;
/** What lies between the strings of one command: `sh 'a', 'b'`, or `"a" \` and `"b"` on the next line. */
const BETWEEN_ARGUMENTS = /^\s*,\s*$/;
const BETWEEN_PARTS = /^\s*[\\+]\s*$/;

/** A Rakefile's commands are strings. This reads those that run Asciidoctor, with the variables that they hold. */
export function readRakefile(path: string, text: string): Invocation[] {
  const folder = folderOf(path);
  const variables = new Map([
    ['__dir__', virtualPath(folder)],
    ['Dir.pwd', virtualPath(folder)],
  ]);
  const strings: { index: number; value: string; name?: string }[] = [];
  let end = 0;
  for (const match of text.matchAll(STRING)) {
    const gap = text.slice(end, match.index);
    end = match.index + match[0].length;
    if (match[0].startsWith('#')) continue;
    const written = match[7] ?? match.slice(1, 6).find((group) => group !== undefined) ?? '';
    const value = bounded(
      written
        .replace(/#\{([^}]*)\}/g, (_, name: string) => variables.get(name.trim()) ?? UNKNOWN)
        .replace(/\\?\n/g, ' ')
        .replaceAll('\\"', '"'),
    );
    const last = strings.at(-1);
    if (last && BETWEEN_PARTS.test(gap)) last.value = bounded(last.value + value);
    else if (last && BETWEEN_ARGUMENTS.test(gap)) last.value = bounded(`${last.value} '${value}'`);
    else strings.push({ index: match.index, value, name: ASSIGNED_NAME.exec(gap.slice(-200))?.[1] });
    const current = strings.at(-1);
    if (current?.name) variables.set(current.name, current.value);
  }

  return strings
    .filter(({ value }) => /asciidoc|a2x/.test(value))
    .flatMap(({ index, value }) => {
      try {
        return readShell(value, { path, line: text.slice(0, index).split('\n').length, folders: [folder] });
      } catch (error) {
        // Most strings are not commands.
        if (error instanceof BuildSyntaxError) return [];
        throw error;
      }
    });
}
