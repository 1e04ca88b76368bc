const { process } = globalThis as unknown as { process: { env: Record<string, string> } };
export const T = {
  use: 0.5,
  near: 0.8,
  noise: 0.15,
  K: 20,
  context: 0.15,
  margin: 0.3,
  piece: 0.33,
  reach: 0.1,
  repairs: [
    [1.3, 1],
    [0.9, 1],
    [0.6, 1],
  ],
  ...JSON.parse(process.env.T ?? '{}'),
} as {
  use: number;
  near: number;
  noise: number;
  K: number;
  context: number;
  margin: number;
  piece: number;
  reach: number;
  repairs: number[][];
};
