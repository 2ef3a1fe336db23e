import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const read = (path: string) => readFileSync(path, 'utf8');

/** Each key of a JSON Schema, as in `manuals[].source`, with its default if it has a simple one. */
function listKeys(schema: any, prefix = ''): [string, unknown][] {
  return Object.entries<any>(schema.properties ?? {}).flatMap(([name, value]) => [
    [prefix + name, [value.default].flat()[0]] as [string, unknown],
    ...(name === 'rules' ? [] : listKeys(value, `${prefix}${name}.`)),
    ...listKeys(value.items ?? {}, `${prefix}${name}[].`),
  ]);
}

test('the configuration reference has a heading for each key, with its type and its default', () => {
  const keys = listKeys(JSON.parse(read('config/galley.schema.json')));
  const sections = read('docs/reference/configuration.md').matchAll(
    /^#{3,4} (.*)\n\n(Type: .*\. (?:Required|Default: .*)\.)$/gm,
  );
  const documented = new Map(
    [...sections].flatMap(([, names, facts]) => names!.split(', ').map((name) => [name.slice(1, -1), facts])),
  );
  expect([...documented.keys()].sort()).toEqual(keys.map(([key]) => key).sort());
  for (const [key, value] of keys) {
    if (value && typeof value !== 'object')
      expect(documented.get(key), key).toContain(`Default: \`${value}\``);
  }
});

test('the command reference has each command, and each option of init, check and build', () => {
  const page = read('docs/reference/commands.md');
  const commands = read('src/cli/program.ts').match(/(?<=commands\/)(?!action)\w+/g)!;
  expect(commands.filter((name) => !page.includes(`\`galley ${name}`))).toEqual([]);
  const sources = ['add-command', 'commands/init', 'commands/check', 'commands/build'].map((name) =>
    read(`src/cli/${name}.ts`),
  );
  const options = sources.join().match(/(?<=[oO]ption\(\s*'(?:-\w, )?)--[\w-]+/g)!;
  expect(options.length).toBeGreaterThan(12);
  expect(options.filter((option) => !page.includes(option))).toEqual([]);
});

test('each text that heads a troubleshooting entry is one that Galley prints', () => {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.ts'),
  );
  const source = files
    .map((name) => read(join('src', name)))
    .join('\n')
    .replaceAll("\\'", "'");
  const texts = Array.from(
    read('docs/guides/troubleshooting.md').matchAll(/^### `(.*)`$/gm),
    ([, text]) => text!,
  );
  expect(texts.length).toBeGreaterThan(20);
  const pieces = texts.flatMap((text) => text.split('…').map((piece) => piece.trim()));
  expect(pieces.filter((piece) => !source.includes(piece))).toEqual([]);
});
