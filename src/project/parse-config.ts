import { parseConfig as parseWithSchema } from '../config/parse.js';
import { type Config, type ConfigSchema, createConfigSchema } from '../config/schema.js';
import { FORMAT_NAMES } from '../formats/index.js';
import { RULES } from '../rules/index.js';

/** The configuration's schema, with the rules and the formats that Galley has. */
export const configSchema: ConfigSchema = createConfigSchema({ rules: RULES, formats: FORMAT_NAMES });

/** The configuration in a YAML text. The first fault is thrown, with its line. */
export function parseConfig(text: string, path: string): Config {
  return parseWithSchema(text, path, configSchema);
}
