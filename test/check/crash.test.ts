import { expect, test, vi } from 'vitest';
import { SectionConverter } from '../../src/asciidoc/sections.js';
import { checkInMemory } from '../support/memory.js';

test('a fault in Galley itself is a failure to run, and never a finding that both sides share', async () => {
  const fault = vi.spyOn(SectionConverter.prototype, 'convert_section').mockImplementation(() => {
    throw new TypeError('A fault in Galley');
  });
  const result = checkInMemory({ 'm.adoc': '= M\n\n== A\n' }, { 'm.adoc': '= M\n\n== B\n' });
  await expect(result.finally(() => fault.mockRestore())).rejects.toThrow('A fault in Galley');
});
