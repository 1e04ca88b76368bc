/** A WebAssembly module's functions. Arrays are passed as their addresses in the arena. */
export type Loops<Name extends string> = Record<Name, (...values: number[]) => number>;

/** Sets a module's exported variables by name. */
export function setGlobals(exports: object, values: Record<string, number>): void {
  for (const name in values) (exports as Record<string, { value: number }>)[name].value = values[name];
}
