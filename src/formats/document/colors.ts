import { type Style, shippedTheme } from '../../highlight/themes.js';

/** The look of each role that has one: the colour roles, and `token-KIND` in code. Paper is white, so it is the light theme's. */
export function roleStyles(): ReadonlyMap<string, Style> {
  const { roles, tokens } = shippedTheme('default');
  const tokenRoles = Object.entries(tokens).map(([kind, style]) => [`token-${kind}`, style] as const);
  return new Map([...Object.entries(roles), ...tokenRoles]);
}
