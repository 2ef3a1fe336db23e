import { setFlagsFromString } from 'node:v8';

const BY_INVOCATIONS = ['--invocation-count-for-turbofan=30000', '--invocation-count-for-maglev=5000'];

/** By the major version of V8. It prints an error for a flag that it does not know, so other versions get none. */
const FLAGS: Readonly<Record<number, readonly string[]>> = {
  11: ['--interrupt-budget=10000000'],
  12: BY_INVOCATIONS,
  13: BY_INVOCATIONS,
};

/**
 * Has V8 optimise a function only once it has run far longer than usual. Most commands end within a second or two,
 * and the optimising compiler would cost them more than it saves. V8 does the counting itself, so a long parse
 * gets optimised code though it never yields to a timer.
 */
export function delayOptimizer(): void {
  for (const flag of FLAGS[Number.parseInt(process.versions.v8, 10)] ?? []) setFlagsFromString(flag);
}
