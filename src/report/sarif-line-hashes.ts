// The fingerprint by which GitHub's code scanning knows an alert again. GitHub's upload action computes it for
// results that lack it. Galley computes the same value, so that an alert keeps its identity however it is uploaded.

/** A line's hash covers this many characters from its start, without spaces and tabs. */
const WINDOW = 100;
const END_OF_FILE = '\uffff';

/** Returns the fingerprint of each line, such as `271789c17abda88f:1`. The number counts lines with equal hashes. */
export function hashLines(text: string): string[] {
  const characters = `${text.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '')}${END_OF_FILE}`;
  const repeats = new Map<string, number>();
  const hashes: string[] = [];
  let start = 0;
  do {
    const hash = hashWindow(characters, start);
    repeats.set(hash, (repeats.get(hash) ?? 0) + 1);
    hashes.push(`${hash}:${repeats.get(hash)}`);
    start = characters.indexOf('\n', start) + 1;
  } while (start > 0);
  return hashes;
}

/** A polynomial in 37, modulo 2^64. It is kept in two halves, since BigInt is slow on long files. */
function hashWindow(characters: string, start: number): string {
  let [high, low] = [0, 0];
  for (let index = start; index < start + WINDOW; index++) {
    const sum = low * 37 + (characters.charCodeAt(index) || 0);
    low = sum >>> 0;
    high = (high * 37 + Math.floor(sum / 2 ** 32)) >>> 0;
  }
  return high === 0 ? low.toString(16) : high.toString(16) + low.toString(16).padStart(8, '0');
}
