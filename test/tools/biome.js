#!/usr/bin/env node
import { installTestPackages } from './install.js';

installTestPackages();
await import('../node_modules/@biomejs/biome/bin/biome');
