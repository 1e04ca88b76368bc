// The typed edge to WebAssembly. `scripts/build-wasm.js` generates each module's signatures in these terms.
import type { Memory } from './arena';

// The core has no DOM types. Declared inside this module, they do not clash where there are some.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

export type TypedArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

declare const pointee: unique symbol;

/**
 * A byte address in an arena, of an element of a `View`. It is `Ptr<T>` on the AssemblyScript side.
 * Neither a plain number nor the address of another kind of array can be passed for it.
 */
export type Address<View extends TypedArray = TypedArray> = number & {
  readonly [pointee]: View[typeof Symbol.toStringTag];
};

/** For an optional array that is absent. An arena never hands out address 0. */
export const NULL_ADDRESS = 0 as Address<never>;

/** The address of `array[index]`. The array must come from an arena. */
export function addressOf<View extends TypedArray>(array: View, index = 0): Address<View> {
  return (array.byteOffset + index * array.BYTES_PER_ELEMENT) as Address<View>;
}

/** A module's exports, with a setter for its `export let` variables, which play the part of a shader's uniforms. */
export type Bound<Exports, Uniforms> = Exports & { setUniforms(values: Uniforms): void };

/** Gives a function that binds a module to an arena's memory. The module compiles at the first use. */
export function wasmModule<Exports, Uniforms = never>(bytes: Uint8Array): (memory: Memory) => Bound<Exports, Uniforms> {
  let module: object | undefined;
  const instances = new WeakMap<Memory, Bound<Exports, Uniforms>>();
  return (memory) => {
    module ??= new WebAssembly.Module(bytes);
    const bound = instances.get(memory) ?? bind<Exports, Uniforms>(module, memory);
    instances.set(memory, bound);
    return bound;
  };
}

function bind<Exports, Uniforms>(module: object, memory: Memory): Bound<Exports, Uniforms> {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const globals = exports as Record<keyof Uniforms, { value: unknown }>;
  return {
    ...(exports as Exports),
    setUniforms(values) {
      for (const name in values) globals[name].value = values[name];
    },
  };
}
