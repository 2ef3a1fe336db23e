#!/usr/bin/env node
import { packagePath } from '../core/package.js';
import { QUICK_COMMANDS, QUICK_ENTRY, requirePrecompiled } from './precompiled.js';

// Set before simple-git loads: asked to debug, it prints the environment of each git, where a token may be.
if (process.env.DEBUG) process.env.DEBUG += ',-simple-git*,-ioredis*';

if (QUICK_COMMANDS.includes(process.argv[2] ?? '')) requirePrecompiled(packagePath(QUICK_ENTRY));
else void import('./program.js');
