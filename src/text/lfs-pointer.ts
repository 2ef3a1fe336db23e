/** The small file that git stores in place of a file in Git LFS. */
export interface LfsPointer {
  /** The SHA-256 of the real content, in hexadecimal. */
  readonly oid: string;
  readonly size: number;
}

/** Git LFS takes nothing of this size or more for a pointer. */
export const MAX_POINTER_SIZE = 1024;

/** The two other addresses are those of Git LFS before 1.0, which it still reads. */
const POINTER =
  /^version (?:https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1|http:\/\/git-media\.io\/v\/2)\r?\n(?:ext-.*\r?\n)*oid sha256:([0-9a-f]{64})\r?\nsize (\d+)\s*$/;

export function parseLfsPointer(bytes: Buffer): LfsPointer | undefined {
  if (bytes.length >= MAX_POINTER_SIZE) return undefined;
  const [, oid, size] = POINTER.exec(bytes.toString('latin1')) ?? [];
  return oid === undefined ? undefined : { oid, size: Number(size) };
}
