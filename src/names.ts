import type { FORMATS } from './formats/index.js';
import type { RULES } from './rules/index.js';

// The names that the library's types offer. The build publishes them as plain unions, with no imports.

export type Rule = (typeof RULES)[number]['id'];
export type Format = (typeof FORMATS)[number]['name'];
export type Severity = 'error' | 'warning' | 'notice';
