import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import { messageOf } from '../../../src/core/errors.js';
import type { StandIn } from './index.js';

export interface Delivery {
  id: number;
  guid: string;
  event: string;
  payload: any;
  redelivery: boolean;
  delivered_at: string;
  /** By the real clock, in milliseconds. */
  sentAt: number;
  /** 0 where no answer came. */
  status_code: number;
  status: string;
}

const MAX_PAYLOAD = 25 * 2 ** 20;
const TIMEOUT = 10_000;

/** Signs and sends events. As on GitHub, one that fails is recorded and never sent again unasked. */
export class Webhooks {
  url: string | undefined;
  /** Events are dropped with no record, as GitHub drops some. */
  muted = false;
  readonly secret = randomBytes(16).toString('hex');
  readonly deliveries: Delivery[] = [];

  constructor(private readonly github: StandIn) {}

  async send(event: string, payload: any) {
    const isSubscribed = event.startsWith('installation') || this.github.events.includes(event);
    if (this.muted || !isSubscribed || Buffer.byteLength(JSON.stringify(payload)) > MAX_PAYLOAD) return;
    return this.deliver({ guid: randomUUID(), event, payload, redelivery: false });
  }

  redeliver({ guid, event, payload }: Delivery) {
    return this.deliver({ guid, event, payload, redelivery: true });
  }

  private async deliver(message: Pick<Delivery, 'guid' | 'event' | 'payload' | 'redelivery'>) {
    const sentAt = Date.now();
    const outcome = await this.post(message.guid, message.event, JSON.stringify(message.payload));
    const delivery = {
      ...message,
      ...outcome,
      sentAt,
      id: this.github.nextId(),
      delivered_at: this.github.time(),
    };
    this.deliveries.push(delivery);
    return delivery;
  }

  private async post(guid: string, event: string, body: string) {
    if (!this.url) return { status_code: 0, status: 'failed to connect to host' };
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'GitHub-Hookshot/stand-in',
      'x-github-delivery': guid,
      'x-github-event': event,
      'x-hub-signature-256': `sha256=${createHmac('sha256', this.secret).update(body).digest('hex')}`,
    };
    try {
      const signal = AbortSignal.timeout(TIMEOUT);
      const response = await fetch(this.url, { method: 'POST', headers, body, signal });
      await response.arrayBuffer();
      const status = response.ok ? 'OK' : `Invalid HTTP Response: ${response.status}`;
      return { status_code: response.status, status };
    } catch (error) {
      return { status_code: 0, status: messageOf(error) };
    }
  }
}
