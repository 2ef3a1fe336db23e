import type { Document } from '@asciidoctor/core';
import type { UnknownDate } from './events.js';
import type { RenderJob } from './job.js';
import type { SourceLine } from './source-line.js';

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
    const isGiven = given.some((other) => other === name || other === name.replace(/year$/, 'date'));
    if (!isGiven) document.attributes[name] = '';
  }
}

/**
 * A manual's date is that of the last commit that touched its main file. Git is asked only once a line needs it.
 * Committed output gets none: its own commit would change the date, and it would be stale for ever.
 */
export class DateSupplier {
  /** The references for which there is no date. */
  readonly unknown: UnknownDate[] = [];
  readonly #job: RenderJob;

  constructor(job: RenderJob) {
    this.#job = job;
  }

  /** Sets the date attributes, if one of the lines refers to any. */
  async supply(document: Document, lines: readonly SourceLine[]): Promise<void> {
    const line = lines.find(({ text }) => REFERENCE.test(text) && !text.startsWith('//'));
    const attribute = line?.text.match(REFERENCE)?.[0].slice(1, -1);
    if (!line || !attribute || document.attributes[attribute] !== '') return;
    const { manual, files } = this.#job;
    const stamp = manual.commit ? undefined : await files.changedAt(manual.source);
    if (stamp === undefined) {
      this.unknown.push({ attribute, line });
      return;
    }
    for (const [name, value] of datesAt(stamp)) {
      if (document.attributes[name] !== '') continue;
      document.attributes[name] = value;
      document.setHeaderAttribute(name, value);
    }
  }
}
