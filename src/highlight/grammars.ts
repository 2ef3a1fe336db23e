import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { createContext, Script } from 'node:vm';
import type { GrammarFile } from '../config/highlight-files.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import { didYouMean } from '../core/nearest.js';
import { packagePath } from '../core/package.js';
import { usualName } from './aliases.js';
import { keyError, repositoryFile, type Source, shippedFile } from './data-files.js';
import { prismName, prismTokenizer } from './prism.js';
import { scannerFor } from './scanner.js';
import type { Tokenizer } from './tokens.js';

export interface Grammar extends Omit<GrammarFile, 'rules'> {
  readonly tokenize: Tokenizer;
}

/** The grammars of one repository. They are not kept globally, because one process serves many repositories. */
interface Grammars {
  /** Those that are data files, the repository's first. */
  readonly described: readonly Grammar[];
  named(language: string): Grammar | undefined;
}

/** Far more than a sound grammar needs for the largest file, and far less than a runaway pattern takes. */
const TIMEOUT_SECONDS = 10;

const PLAIN = ['text', 'txt', 'plain', 'plaintext', 'none'];

const shipped = once(() => shippedGrammars('grammars'));

/** The grammars in a folder of `config`, by name. Each is compiled when it is first used. */
export function shippedGrammars(folder: string): ReadonlyMap<string, Grammar> {
  const files = readdirSync(packagePath(`config/${folder}`)).filter((file) => file.endsWith('.json'));
  return new Map(
    files.map((file) => {
      const grammar = shippedFile<GrammarFile>(`${folder}/${file}`);
      const scanner = once(() => scannerFor(grammar));
      return [basename(file, '.json'), { ...grammar, tokenize: (code) => scanner()(code) }];
    }),
  );
}

export async function loadGrammars(source: Source): Promise<Grammars> {
  const own = await repositoryGrammars(source);
  const described = new Map([...own, ...[...shipped()].filter(([name]) => !own.has(name))]);

  const known = (name: string): Grammar | undefined => {
    const usual = usualName(name);
    const grammar = described.get(name) ?? described.get(usual) ?? described.get(prismName(usual) ?? usual);
    if (grammar) return grammar;
    const tokenize = prismTokenizer(usual);
    return tokenize && { tokenize };
  };

  const aliases = new Map<string, string>();
  for (const [alias, language] of Object.entries(source.config.highlight.aliases)) {
    const name = language.toLowerCase();
    if (!PLAIN.includes(name) && !described.has(name) && !prismName(usualName(name))) {
      const advice = didYouMean(name, described.keys()) || ' Add it under "highlight.grammars".';
      const problem = `is "${language}", which has no grammar.${advice}`;
      source.onFault?.(keyError(source.config, `aliases.${alias}`, problem));
    }
    aliases.set(alias.toLowerCase(), name);
  }

  return {
    described: [...described.values()],
    named(language: string): Grammar | undefined {
      // Rouge takes options after a name, as in `console?prompt=$`.
      const name = language.toLowerCase().replace(/\?.*/s, '');
      return known(aliases.get(name) ?? name);
    },
  };
}

/** Stripping asks once for each file. What was compiled lives as long as the configuration that named it. */
const compiled = new WeakMap<Config, Map<string, Grammar>>();

async function repositoryGrammars(source: Source): Promise<Map<string, Grammar>> {
  const byText = compiled.get(source.config) ?? new Map<string, Grammar>();
  compiled.set(source.config, byText);
  const grammars = new Map<string, Grammar>();
  for (const [language, path] of Object.entries(source.config.highlight.grammars)) {
    const { parseGrammar } = await import('../config/highlight-files.js');
    const grammar = await repositoryFile(source, `grammars.${language}`, path, (text) =>
      getOrCreate(byText, text, () => {
        const file = parseGrammar(text, path);
        return { ...file, tokenize: withTimeout(scannerFor(file), path) };
      }),
    );
    // A replacement keeps the `files` and `themes` of the shipped grammar, unless it has its own.
    const name = language.toLowerCase();
    if (grammar) grammars.set(name, { ...shipped().get(name), ...grammar });
  }
  return grammars;
}

/** A script's timeout is the only thing that can stop a regular expression that backtracks without end. */
function withTimeout(tokenize: Tokenizer, path: string): Tokenizer {
  const script = new Script('work()');
  const context = createContext();
  return (code) => {
    try {
      context.work = () => tokenize(code);
      return script.runInContext(context, { timeout: TIMEOUT_SECONDS * 1000 });
    } catch (error) {
      // The timeout's error is made in the script's context, so it is no instance of this one's Error.
      if (Object(error).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      const problem = `A pattern ran for ${TIMEOUT_SECONDS} seconds on the code that starts ${JSON.stringify(code.slice(0, 40))}.`;
      throw new ConfigError(path, 1, `${problem} Look for a repetition inside a repetition, such as (a+)+.`);
    }
  };
}
