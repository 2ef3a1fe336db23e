// These packages ship no types.

declare module 'wavedrom' {
  const wavedrom: { renderAny(index: number, description: unknown, skins: object): unknown };
  export default wavedrom;
}

declare module 'wavedrom/skins/*' {
  const skins: object;
  export default skins;
}

declare module '@plantuml/core' {
  export function renderToString(
    lines: readonly string[],
    onSuccess: (svg: string) => void,
    onError: (message: string) => void,
  ): void;
}

declare module '@plantuml/core/*' {}
