import { getTransformStream } from '@probot/pino';
import { type Logger, pino } from 'pino';
import type { Settings } from './settings.js';

/** Probot's own log in all but one thing: it goes to stderr, as that of every command does. */
export async function openLog({ logLevel, logFormat }: Settings): Promise<Logger> {
  const formatter = await getTransformStream({ logFormat });
  formatter.pipe(process.stderr);
  return pino({ level: logLevel }, formatter);
}
