export interface A2xDefaults {
  readonly formats?: readonly string[];
  /** As `-a` gives them, with null for one that is unset. `-d` is the attribute `doctype`. */
  readonly attributes: Readonly<Record<string, string | null>>;
}

const LETTERS: ReadonlyMap<string, string> = new Map([
  ['--format', '-f'],
  ['--doctype', '-d'],
  ['--attribute', '-a'],
]);

/**
 * What the `// a2x:` comments of a manual's main file ask for. As in a2x, the last `-f` counts. Other options,
 * and formats that Galley does not make, are passed over.
 */
export function a2xDefaults(text: string, knownFormats: readonly string[]): A2xDefaults {
  const attributes = new Map<string, string | null>();
  let format: string | undefined;
  for (const [, line = ''] of text.matchAll(/^\/\/[ \t]*a2x:(.*)$/gm)) {
    for (const [option, value] of optionsIn(wordsOf(line))) {
      if (option === '-f') format = knownFormats.find((name) => name === value) ?? format;
      else if (option === '-d') attributes.set('doctype', value);
      else attributes.set(...attributeIn(value));
    }
  }
  attributes.delete('');
  return { ...(format && { formats: [format] }), attributes: Object.fromEntries(attributes) };
}

/** Splits as a shell does: quotes keep spaces together and are then dropped. */
function wordsOf(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** Reads `-f pdf`, `-fpdf`, `--format pdf` and `--format=pdf` alike. */
function* optionsIn(words: string[]): Generator<[option: string, value: string]> {
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, name = '', attached] = /^(--[\w-]+)(?:=(.*))?$/.exec(word) ?? /^(-\w)(.+)?$/.exec(word) ?? [];
    // These hand their value, which may look like one of ours, to another program.
    if (name.endsWith('-opts') && attached === undefined) words.shift();
    const option = LETTERS.get(name) ?? name;
    if (!/^-[fda]$/.test(option)) continue;
    const value = attached ?? words.shift();
    if (value) yield [option, value];
  }
}

function attributeIn(written: string): [name: string, value: string | null] {
  const [name = '', ...value] = written.split('=');
  const bare = name.trim().replace(/^!|!$/g, '');
  return [bare, bare === name.trim() ? value.join('=') : null];
}
