import { createFinding } from '../core/finding.js';
import { LIMITS } from '../core/limits.js';
import { type Absence, absent } from './absent.js';
import type { Directive } from './insert.js';
import { startOf } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';
import { isAddress } from './targets.js';

// Includes that bring no lines. Each leaves in the page what Ruby Asciidoctor would, and gets a finding.

/** Deals with an include of an address, or one past the manual's own depth. Says whether it was one. */
export function leftStanding(job: RenderJob, { reader, line, target }: Directive): boolean {
  if (isAddress(target)) {
    reader.unshiftLine(`link:${target.includes(' ') ? `pass:c[${target}]` : target}[role=include]`);
    const message = `Galley fetches nothing, so readers get a link to ${target}. Copy the file into the repository.`;
    job.report(createFinding('asciidoc', startOf(line), message, { subject: target }));
    return true;
  }
  const depth: unknown = reader.exceedsMaxDepth();
  if (typeof depth !== 'number' || reader.includeDepth >= LIMITS.includeDepth) return false;
  reader.unshiftLine(line.text);
  const message = `Maximum include depth of ${depth} exceeded. Raise the depth, or remove this include.`;
  job.report(createFinding('asciidoc', startOf(line), message, { severity: 'error' }));
  return true;
}

export function miss(
  job: RenderJob,
  { reader, line, target, attributes }: Directive,
  absence: Absence,
): void {
  const isJustAbsent = absence?.kind === 'missing' || absence?.kind === 'generated';
  if ('optional-option' in attributes && isJustAbsent) return;
  job.reportHole(absent('include-missing', 'included file', startOf(line), target, absence));
  const shown = `include::${target}${line.text.slice(line.text.indexOf('['))}`;
  reader.unshiftLine(`Unresolved directive in ${reader.path} - ${shown}`);
}
