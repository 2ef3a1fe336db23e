import { getOrCreate } from '../../../src/core/collections.js';
import { Refusal, Violation } from './http.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

const BUDGETS = [
  { span: HOUR, limit: 5000, cost: () => 1, primary: true },
  { span: MINUTE, limit: 900, cost: (method: string) => (method === 'GET' ? 1 : 5), isPoints: true },
  { span: MINUTE, limit: 80, cost: (method: string) => Number(method === 'POST') },
  { span: HOUR, limit: 500, cost: (method: string) => Number(method === 'POST') },
];

const SECONDARY = 'You have exceeded a secondary rate limit. Please wait a few minutes before you try again.';

/** GitHub's budgets for each installation or user, and the watch on clients that were told to wait. */
export class RateLimits {
  private readonly spent = new Map<string, { start: number; amount: number }>();
  private readonly toldToWait = new Map<string, number>();

  constructor(private readonly now: () => number) {}

  /** The refusal that tells a client to wait. `request` names the sender, the method and the path. */
  refuse(request: string, seconds: number, status = 403) {
    this.toldToWait.set(request, this.now() + seconds * 1000);
    return new Refusal(status, SECONDARY, { headers: { 'retry-after': String(seconds) } });
  }

  assertWaited(request: string) {
    // Timers may fire a little early.
    const left = (this.toldToWait.get(request) ?? 0) - this.now() - 20;
    if (left <= 0) return void this.toldToWait.delete(request);
    throw new Violation(403, `${SECONDARY} The request came again before its retry-after.`, {
      headers: { 'retry-after': String(Math.ceil(left / 1000)) },
    });
  }

  /** What the App asks as itself creates no content, so only the points count for it. */
  charge(sender: string, method: string, underWay: number, { pointsOnly = false } = {}) {
    if (underWay > 100) throw new Violation(403, `${SECONDARY} More than 100 requests are under way.`);
    const now = this.now();
    for (const [index, { span, limit, cost, primary, isPoints }] of BUDGETS.entries()) {
      if (pointsOnly && !isPoints) continue;
      const window = getOrCreate(this.spent, `${sender} ${index}`, () => ({ start: now, amount: 0 }));
      if (now >= window.start + span) Object.assign(window, { start: now, amount: 0 });
      if (window.amount + cost(method) <= limit) {
        window.amount += cost(method);
        continue;
      }
      const reset = Math.ceil((window.start + span) / 1000);
      throw new Refusal(403, primary ? 'API rate limit exceeded for installation.' : SECONDARY, {
        headers: primary
          ? { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(reset) }
          : { 'retry-after': String(reset - Math.floor(now / 1000)) },
      });
    }
  }
}
