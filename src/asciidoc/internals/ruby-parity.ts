import { LoggerManager, Reader } from '@asciidoctor/core';

// Repairs of places where Asciidoctor.js reads a document differently from Ruby Asciidoctor.

interface LineReader {
  readLinesUntil(options?: { readonly terminator?: string | null }, ...rest: unknown[]): Promise<string[]>;
}

const readers = Reader.prototype as unknown as LineReader;
const { readLinesUntil } = readers;

/** Asciidoctor.js takes the spaces before a row's first separator for a cell, so that every cell shifts. */
readers.readLinesUntil = function (options, ...rest) {
  const lines = readLinesUntil.call(this, options, ...rest);
  const separator = /^([|!])={3,}$/.exec(options?.terminator ?? '')?.[1];
  if (separator === undefined) return lines;
  return lines.then((rows) =>
    rows.map((row) => (row.trimStart().startsWith(separator) ? row.trimStart() : row)),
  );
};

/** The reader of a list item has no document, and would print its warnings on the console as objects. */
Object.defineProperty(Reader.prototype, 'logger', { get: () => LoggerManager.logger, configurable: true });
