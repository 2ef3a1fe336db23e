import type { IncomingMessage } from 'node:http';
import type { Probot } from 'probot';
import { MIB } from '../../core/limits.js';
import type { Services } from '../services.js';
import type { Answer, Route } from './server.js';

/** GitHub sends nothing over 25 MB. */
const MAX_SIZE = 25 * MIB;

/**
 * Stands in for Probot's middleware, which reads a body of any size, and answers 202 after nine seconds
 * whether or not the job was stored. GitHub would count that as delivered.
 */
export function webhookRoute({ probot, log, metrics }: Services): Route {
  return {
    method: 'POST',
    path: /^\/api\/github\/webhooks$/,
    async answer(request) {
      let status = 500;
      try {
        const answer = await receive(probot, request);
        status = answer.status;
        if (status !== 200) log.warn(`Refused a webhook: ${String(answer.body).trim()}`);
        return answer;
      } finally {
        metrics.webhooks.inc({ status });
      }
    },
  };
}

async function receive(probot: Probot, request: IncomingMessage): Promise<Answer> {
  const body = await readBody(request);
  if (body === undefined)
    return { status: 413, body: `limit-exceeded: a webhook may have ${MAX_SIZE / MIB} MiB at most.\n` };
  const {
    'x-github-delivery': id,
    'x-github-event': name,
    'x-hub-signature-256': signature,
  } = request.headers;
  if (!id || !name) return { status: 400, body: 'X-GitHub-Delivery or X-GitHub-Event is missing.\n' };
  if (!body || !signature || !(await probot.webhooks.verify(body, String(signature))))
    return {
      status: 401,
      body: "The signature is wrong. WEBHOOK_SECRET must match the App's webhook secret.\n",
    };
  const payload = parseObject(body);
  if (!payload) return { status: 400, body: 'The body is not a JSON object.\n' };
  await probot.webhooks.receive({ id, name, payload } as Parameters<Probot['webhooks']['receive']>[0]);
  return { status: 200, body: 'ok\n' };
}

/** Undefined as soon as it is known to be too large. The rest is then read and dropped, so that the sender hears. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > MAX_SIZE) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_SIZE) chunks.push(chunk);
      else resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(chunks).toString()));
    request.on('error', reject);
  });
}

function parseObject(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
