import type { Document } from '@asciidoctor/core';
import { createFinding } from '../core/finding.js';
import { type SourceLine, startOf } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';

const REFERENCE = /\{(?:doc|local)(?:date|time|datetime|year)\}/;

/** The attributes that Asciidoctor would take from the clock. `stamp` is in ISO 8601. */
function datesAt(stamp: string): [string, string][] {
  const [, date = '', clock = '', zone = ''] = /^(.{10})T(.{8})(.*)/.exec(stamp) ?? [];
  const time = clock && `${clock} ${/^(?:Z|\+00:00)$/.test(zone) ? 'UTC' : zone.replace(':', '')}`;
  const values = { date, time, datetime: `${date} ${time}`.trim(), year: date.slice(0, 4) };
  return ['doc', 'local'].flatMap((prefix) =>
    Object.entries(values).map(([name, value]): [string, string] => [prefix + name, value]),
  );
}

/** Blanks the clock's values. Those that the manual's configuration gives stay. */
export function clearDateAttributes(job: RenderJob, document: Document): void {
  const given = Object.keys(job.manual.attributes).map((name) => name.replace(/@$/, ''));
  for (const [name] of datesAt('')) {
    const isGiven = given.some((one) => one === name || one === name.replace(/year$/, 'date'));
    if (!isGiven) document.attributes[name] = '';
  }
}

/**
 * A manual's date is that of the last commit that touched its main file. Git is asked only once a line needs it.
 * Committed output gets none: its own commit would change the date, and it would be stale for ever.
 */
export async function supplyDates(
  job: RenderJob,
  document: Document,
  lines: readonly SourceLine[],
): Promise<void> {
  const line = lines.find(({ text }) => REFERENCE.test(text) && !text.startsWith('//'));
  const name = line?.text.match(REFERENCE)?.[0].slice(1, -1);
  if (!line || !name || document.attributes[name] !== '') return;
  const stamp = job.manual.commit ? undefined : await job.files.changedAt(job.manual.source);
  if (stamp === undefined) {
    const reason = job.manual.commit
      ? 'a committed manual cannot hold the date of its own commit'
      : 'dates come from git';
    const message = `{${name}} is empty, since ${reason}. Write the date out, or set the attribute.`;
    return job.report(createFinding('attribute-missing', startOf(line), message, { subject: name }));
  }
  for (const [attribute, value] of datesAt(stamp)) {
    if (document.attributes[attribute] !== '') continue;
    document.attributes[attribute] = value;
    document.setHeaderAttribute(attribute, value);
  }
}
