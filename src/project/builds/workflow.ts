import { isMap, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { resolveTarget, virtualPath } from '../../asciidoc/targets.js';
import { folderOf } from '../../core/paths.js';
import { BuildSyntaxError, type Invocation, UNKNOWN } from './invocation.js';
import { readShell } from './shell.js';

/** Keys whose values describe a step, and are never run. */
const PROSE_KEYS = new Set(['name', 'description', 'uses', 'image']);

/** The commands in a CI workflow, or in the scripts of a `package.json`, which is YAML too. */
export function readWorkflow(path: string, text: string): Invocation[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    logLevel: 'silent',
    uniqueKeys: false,
  });
  const [error] = document.errors;
  if (error)
    throw new BuildSyntaxError(lineCounter.linePos(error.pos[0]).line, 'it is not valid YAML or JSON');

  const start = path.endsWith('.json') ? folderOf(path) : '';
  const invocations: Invocation[] = [];
  visit(document, {
    Scalar(role, { value, range, type }, ancestors) {
      if (role === 'key' || typeof value !== 'string' || !/asciidoc|a2x/.test(value)) return;
      const maps = ancestors.filter(isMap);
      const key = maps.at(-1)?.items.find((pair) => isScalar(pair.value) && pair.value.range === range)?.key;
      if (PROSE_KEYS.has(String(key))) return;

      const variables: Record<string, string> = {
        GITHUB_WORKSPACE: virtualPath(''),
        CI_PROJECT_DIR: virtualPath(''),
      };
      const expand = (written: unknown): string =>
        String(written).replace(/\$\{\{(.*?)\}\}/g, (_, name: string) => evaluate(name.trim(), variables));
      let folder: string | undefined = start;
      for (const map of maps) {
        const environment = map.get('env') ?? map.get('variables');
        for (const pair of isMap(environment) ? environment.items : [])
          variables[String(pair.key)] = expand(pair.value);
        const own = map.get('working-directory') ?? map.getIn(['defaults', 'run', 'working-directory']);
        if (own !== undefined) folder = resolveTarget(start, expand(own));
      }
      const line = lineCounter.linePos(range?.[0] ?? 0).line + Number(type?.startsWith('BLOCK') ?? false);
      invocations.push(
        ...readShell(expand(value), { path, line, folders: folder === undefined ? [] : [folder] }, variables),
      );
    },
  });
  return invocations;
}

function evaluate(expression: string, variables: Readonly<Record<string, string>>): string {
  const name = expression === 'github.workspace' ? 'GITHUB_WORKSPACE' : expression.replace(/^env\./, '');
  return Object.hasOwn(variables, name) ? (variables[name] ?? UNKNOWN) : UNKNOWN;
}
