import { expect, onTestFinished, test } from 'vitest';
import { openAppPool } from '../../src/app/pool.js';
import { ConfigError, LimitError } from '../../src/core/errors.js';
import { BROKEN, CONFIG, FILES, MANUAL } from '../app/support/sample.js';
import { createRepository } from '../support/repository.js';

function start(memoryMib: number) {
  const pool = openAppPool({ renderMs: 100_000, renderMemory: memoryMib * 2 ** 20 });
  onTestFinished(pool.close);
  const repository = createRepository(FILES);
  const input = {
    gitDir: repository.path('.git'),
    engine: { cache: false },
    base: repository.git('rev-parse', 'HEAD'),
  };
  const report = (files: Record<string, string>, signal = new AbortController().signal) =>
    pool.run('report', { ...input, commit: repository.commit(files) }, signal);
  return { pool, report };
}

test('a render that outgrows its memory is stopped, and the next one works', async () => {
  const { report } = start(256);
  const failing = report({ [MANUAL]: `= Guide\n\n${'* item\n'.repeat(900_000)}` });
  await expect(failing).rejects.toThrow(LimitError);
  await expect(failing).rejects.toThrow('limit of 256 MiB of memory');
  expect((await report(BROKEN)).findings).toMatchObject([{ rule: 'xref-unresolved' }]);
});

test('a worker outlives an error, which keeps its class, and is ended by an abort', async () => {
  const { pool, report } = start(1024);
  await expect(report({ [CONFIG]: 'nonsense: 1\n' })).rejects.toThrow(ConfigError);
  expect(pool.size()).toBe(1);
  const controller = new AbortController();
  const running = report({ [CONFIG]: '' }, controller.signal);
  controller.abort(new Error('Stop.'));
  await expect(running).rejects.toThrow('Stop.');
  expect((await report(BROKEN)).findings).toHaveLength(1);
});
