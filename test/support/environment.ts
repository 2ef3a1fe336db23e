import fc from 'fast-check';
import { beforeEach, inject } from 'vitest';
import { setCurrentTest, watchProgramsAndServers } from './tiers.js';

// Tests see neither the developer's git configuration nor the repository of a hook that started them.
for (const name of Object.keys(process.env)) {
  if (/^(GIT_|GITHUB_|GALLEY_|PRE_COMMIT|FORCE_COLOR$|NO_COLOR$|REDIS_URL$)/.test(name))
    delete process.env[name];
}
Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  // Otherwise findings would link to their rules or not, depending on where this clone came from.
  GALLEY_DOCS_URL: '',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
});

fc.configureGlobal({ seed: 8859 });

watchProgramsAndServers({ isQuick: inject('isQuick') });
beforeEach((context) => {
  setCurrentTest(context);
  context.onTestFinished(() => setCurrentTest(undefined));
});
