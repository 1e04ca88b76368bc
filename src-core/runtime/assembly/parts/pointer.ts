/** The address of an array of `T`. In a module's generated signatures, `Ptr<f32>` becomes `Address<Float32Array>`. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export type Ptr<T> = usize;
