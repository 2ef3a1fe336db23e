#!/usr/bin/env node
import { installTestPackages } from './install.js';

installTestPackages();
await import('../node_modules/vitest/vitest.mjs');
