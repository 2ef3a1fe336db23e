import { build } from 'rolldown';
import { loadConfig } from 'rolldown/config';

// The same as `rolldown -c`, which would list each of two hundred files.
for (const options of await loadConfig('rolldown.config.ts')) await build(options);
