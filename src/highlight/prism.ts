import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type PrismModule from 'prismjs';
import { getOrCreate, once } from '../core/collections.js';
import { flatten } from './prism-tokens.js';
import type { Tokenizer } from './tokens.js';

type Prism = typeof PrismModule;

interface Catalogue {
  readonly languages: Readonly<Record<string, { readonly alias?: string | readonly string[] }>>;
}

type GetLoader = (
  catalogue: Catalogue,
  ids: readonly string[],
) => { load(component: (id: string) => void): void };

/** Languages that are usually found inside another, and that Prism does not load by itself. */
const EMBEDDED: Readonly<Record<string, readonly string[]>> = {
  markup: ['css', 'javascript'],
  markdown: ['yaml'],
  php: ['css', 'javascript'],
  http: ['json', 'markup'],
};

const require = createRequire(import.meta.url);
const catalogue = once((): Catalogue => require('prismjs/components.json'));

/** The component that defines each name, such as `markup` for `html`. */
const components = once((): ReadonlyMap<string, string> => {
  const languages = Object.entries(catalogue().languages).filter(([id]) => id !== 'meta');
  return new Map(languages.flatMap(([id, { alias = [] }]) => [id, alias].flat().map((name) => [name, id])));
});

const instances = new Map<string, Prism>();

/** The name that Prism files a language under, such as `python` for `py`. */
export function prismName(language: string): string | undefined {
  return components().get(language);
}

export function prismTokenizer(language: string): Tokenizer | undefined {
  const id = prismName(language);
  if (!id) return undefined;
  const prism = getOrCreate(instances, id, () => createPrism(id));
  const grammar = prism.languages[language];
  // Some components only add to other languages.
  if (!grammar) return undefined;
  return (whole) => {
    // Many grammars take quadratic time over one long word, such as embedded data, so its tail is blanked.
    const code = whole.replace(/\w{200,}/g, (word) => word.slice(0, 200).padEnd(word.length));
    // Template languages and JSX do part of their work in these hooks.
    const state = { code, grammar, language: id, tokens: [] as PrismModule.TokenStream };
    prism.hooks.run('before-tokenize', state);
    state.tokens = prism.tokenize(state.code, state.grammar);
    prism.hooks.run('after-tokenize', state);
    return flatten(state.tokens, code);
  };
}

/**
 * Loading a language into Prism changes those that it already has, so with one shared instance a block
 * would depend on what the process had rendered before. Each language gets a Prism of its own instead.
 */
function createPrism(id: string): Prism {
  const module = { exports: {} as Prism };
  runComponent('core', { module, global: undefined, window: undefined });
  const getLoader: GetLoader = require('prismjs/dependencies.js');
  getLoader(catalogue(), [id, ...(EMBEDDED[id] ?? [])]).load((component) =>
    runComponent(component, { Prism: module.exports }),
  );
  return module.exports;
}

function runComponent(component: string, scope: Readonly<Record<string, unknown>>): void {
  const filename = require.resolve(`prismjs/components/prism-${component}.js`);
  compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename })(...Object.values(scope));
}
