import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { configSchema } from '../../src/project/parse-config.js';

const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });

test('the JSON Schema is made from the code: "npm run schema" writes it', async () => {
  await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot(
    '../../config/galley.schema.json',
  );
});

test("the JSON Schema accepts this project's configuration, and refuses an unknown key", () => {
  const validate = new Ajv({ strict: false }).compile(schema);
  expect(validate(parse(readFileSync('.github/galley.yml', 'utf8')))).toBe(true);
  expect(validate({ mirrors: [{ from: 'a', to: 'b', file: [] }] })).toBe(false);
});
