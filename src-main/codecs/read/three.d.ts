// three.js ships no types, and only its EXR decoder is used.
declare module 'three' {
  export const DataUtils: { fromHalfFloat(bits: number): number };
  export const FloatType: number;
  export const HalfFloatType: number;
  export const RedFormat: number;
  export const RGBAFormat: number;
}

declare module 'three/examples/jsm/loaders/EXRLoader.js' {
  export class EXRLoader {
    setDataType(type: number): this;
    setOutputFormat(format: number): this;
    parse(file: ArrayBuffer): { data: Float32Array | Uint16Array };
  }
}
