let state: u32 = 0;

export function seedRandom(seed: u32): void {
  state = seed;
}

export function randomBelow(count: i32): i32 {
  state = state * 747796405 + 2891336453;
  const bits = (state ^ (state >> 15)) * 0x735a2d97;
  return <i32>((<u64>bits * count) >> 32);
}
