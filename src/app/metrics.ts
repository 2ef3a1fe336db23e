import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';

export interface Metrics {
  readonly registry: Registry;
  readonly webhooks: Counter<'status'>;
  readonly attempts: Counter<'kind' | 'outcome'>;
  readonly duration: Histogram<'kind'>;
  readonly stored: Gauge;
  readonly running: Gauge;
  readonly workers: Gauge;
  readonly disk: Gauge;
}

/** No label names a repository: they may be private, and they are without number. */
export function createMetrics(): Metrics {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, registers });
  collectDefaultMetrics({ register: registry });
  return {
    registry,
    webhooks: new Counter({
      name: 'galley_webhooks_total',
      help: 'Webhooks, by the HTTP status of the answer.',
      labelNames: ['status'],
      registers,
    }),
    attempts: new Counter({
      name: 'galley_job_attempts_total',
      help: 'Attempts at jobs, by how they ended.',
      labelNames: ['kind', 'outcome'],
      registers,
    }),
    duration: new Histogram({
      name: 'galley_job_duration_seconds',
      help: 'The time that an attempt took.',
      labelNames: ['kind'],
      buckets: [0.25, 0.5, 1, 2.5, 5, 15, 60, 300],
      registers,
    }),
    stored: gauge('galley_jobs_stored', 'Jobs in the queue, whether waiting or running.'),
    running: gauge('galley_jobs_running', 'Jobs that this process is running.'),
    workers: gauge('galley_render_workers', 'Render workers of this process, busy or warm.'),
    disk: gauge('galley_disk_bytes', 'Clones and previews in the data folder, at the last sweep.'),
  };
}
