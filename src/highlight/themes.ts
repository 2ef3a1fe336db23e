import type { ThemeFile } from '../config/highlight-files.js';
import { isThemeName, type ThemeName, type TokenKind } from '../config/highlight-names.js';
import { getOrCreate } from '../core/collections.js';
import { repositoryFile, type Source, shippedFile } from './data-files.js';

/** Every colour is `#rrggbb`. */
export interface Style {
  readonly color?: string;
  readonly background?: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
}

export interface Theme {
  /** No two themes of one repository share it, and it can be part of a class name. */
  readonly name: string;
  readonly background: string;
  readonly color: string;
  readonly border?: string;
  /** Whether the prose of an example block is set in the font of code. */
  readonly monospace?: boolean;
  readonly lineNumber: string;
  /** The background of a line that `highlight=` names. */
  readonly highlightedLine: string;
  readonly link: string;
  readonly mark: Style;
  readonly callout: Style;
  readonly emphasis: Style;
  /** The styles of `[.role]#spans#`, which lie over those of the tokens. */
  readonly roles: Readonly<Record<string, Style>>;
  readonly tokens: Readonly<Partial<Record<TokenKind, Style>>>;
}

const shipped = new Map<ThemeName, Theme>();

export function shippedTheme(name: ThemeName): Theme {
  const path = `themes/${name}.json`;
  return getOrCreate(shipped, name, () =>
    name === 'default' ? { ...shippedFile<Theme>(path), name } : extendTheme(name, shippedFile(path)),
  );
}

/** The theme of each role that the configuration names. */
export async function loadThemes(source: Source): Promise<ReadonlyMap<string, Theme>> {
  const themes = new Map<string, Theme>();
  for (const [role, given] of Object.entries(source.config.highlight.themes)) {
    if (isThemeName(given)) {
      themes.set(role, shippedTheme(given));
    } else {
      const { parseTheme } = await import('../config/highlight-files.js');
      const file = await repositoryFile(source, `themes.${role}`, given, (text) => parseTheme(text, given));
      if (file) themes.set(role, extendTheme(`for-${role}`, file));
    }
  }
  return themes;
}

function extendTheme(name: string, { extends: parent = 'default', ...own }: ThemeFile): Theme {
  const base = shippedTheme(parent);
  const roles = { ...base.roles, ...own.roles };
  return { ...base, ...own, name, roles, tokens: { ...base.tokens, ...own.tokens } };
}
