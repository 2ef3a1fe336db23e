import type { Manual } from '../../asciidoc/job.js';
import type { Finding } from '../../core/finding.js';
import { isAsciiDoc } from '../../core/paths.js';
import { isRegular } from '../../git/snapshot.js';
import { antora } from './antora.js';
import type { Discovery, DiscoveryContext, ProjectKind } from './kind.js';
import { describeManuals, plain } from './plain.js';

/** In the order in which they may claim files. */
const KINDS: readonly ProjectKind[] = [antora, plain];

export function kindOf(_manual: Manual): ProjectKind {
  return plain;
}

/** The configured manuals, or else those that each kind of project finds. */
export async function discoverManuals(context: DiscoveryContext): Promise<Discovery> {
  const { config, snapshot, copies } = context;
  if (config.manuals) return { manuals: await describeManuals(context, config.manuals), findings: [] };
  let paths = [...snapshot.entries.values()]
    .filter((entry) => isAsciiDoc(entry.path) && isRegular(entry) && !copies.byPath.has(entry.path))
    .map(({ path }) => path);
  const manuals: Manual[] = [];
  const findings: Finding[] = [];
  for (const kind of KINDS) {
    const found = await kind.findManuals(context, paths);
    manuals.push(...found.manuals);
    findings.push(...found.findings);
    const claimed = new Set(found.claimed);
    paths = paths.filter((path) => !claimed.has(path));
  }
  return { manuals, findings };
}
