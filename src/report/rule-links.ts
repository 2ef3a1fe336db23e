import { once } from '../core/collections.js';
import { readGalleySource } from '../init/workflow-source.js';

// Galley has no home page, so findings link to the docs of the commit that this copy was built from.

const findBuiltDocs = once(() => {
  const source = readGalleySource();
  return source && `https://${source.host}/${source.repository}/blob/${source.commit}/docs`;
});

/** The address of a rule's explanation, if it is known. `GALLEY_DOCS_URL` names another `docs` folder, or none. */
export function ruleUrl(rule: string): string | undefined {
  const docs = process.env.GALLEY_DOCS_URL ?? findBuiltDocs() ?? '';
  if (!/^https?:\/\/[!-~]+$/.test(docs)) return undefined;
  return `${docs.replace(/\/$/, '')}/reference/rules.md#${rule}`;
}
