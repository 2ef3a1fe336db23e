/** What Galley found out about the project's own build of a manual, besides the attributes. */
export interface BuildFacts {
  /** Where else the main file's includes, and the images, may start from. */
  readonly searchFolders: readonly string[];
  readonly generatedFolders: readonly string[];
  /** The attributes that the build sets to values that only running it would give. */
  readonly unknownAttributes: readonly string[];
  /** Whether the build may set attributes whose very names are unknown. */
  readonly mayHaveMore: boolean;
  /** Whether the build runs extensions that Galley cannot see, which may find an id on another page. */
  readonly mayResolveIds?: boolean;
  /** The attributes whose folders were inferred from the tree. */
  readonly inferredAttributes: readonly string[];
  /** For an inferred folder, the extensions of which it holds none of the targets. The build probably makes those. */
  readonly absentExtensions?: Readonly<Record<string, readonly string[]>>;
  /** For each undefined attribute in a target that resembles a defined one: that one. */
  readonly misspeltAttributes?: Readonly<Record<string, string>>;
}
