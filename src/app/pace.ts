/** Spreads work out in time: `burst` items may start at once, and after those one every `gapMs`. */
export interface Pace {
  readonly gapMs: number;
  readonly burst: number;
}

/** Books the next free start. `booked` is what the last call returned under that name, or 0 at first. */
export function bookStart({ gapMs, burst }: Pace, booked: number): { booked: number; delayMs: number } {
  const now = Date.now();
  const start = Math.max(booked, now - burst * gapMs) + gapMs;
  return { booked: start, delayMs: Math.max(0, start - now) };
}
