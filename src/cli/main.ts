#!/usr/bin/env node
import { packagePath } from '../core/package.js';
import { QUICK_COMMANDS, QUICK_ENTRY, requirePrecompiled } from './precompiled.js';

if (QUICK_COMMANDS.includes(process.argv[2] ?? '')) requirePrecompiled(packagePath(QUICK_ENTRY));
else void import('./program.js');
