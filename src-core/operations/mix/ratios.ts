/** Weights of any sum as percentages in tenths, which sum to exactly 100. Without any weight, they are equal. */
export function toPercentages(weights: readonly number[]): number[] {
  return apportion(weights, 1000).map((tenths) => tenths / 10);
}

/**
 * Sets one of the percentages, as far as the locked ones leave room.
 * The other unlocked ones divide what is left in the proportions that they had.
 */
export function setPercentage(current: readonly number[], index: number, value: number, locked: readonly boolean[]) {
  const tenths = apportion(current, 1000);
  const free = tenths.map((_, i) => i).filter((i) => i !== index && !locked[i]);
  if (free.length > 0) {
    const room = free.reduce((sum, i) => sum + tenths[i], tenths[index]);
    tenths[index] = Math.min(room, Math.max(0, Math.round(10 * value)));
    const rest = apportion(
      free.map((i) => current[i]),
      room - tenths[index],
    );
    free.forEach((i, k) => (tenths[i] = rest[k]));
  }
  return tenths.map((part) => part / 10);
}

/** Integers that sum to `total`, in proportion to the weights, by the largest remainder method. */
function apportion(weights: readonly number[], total: number): number[] {
  // Scaled first, as the sum of very large weights would overflow.
  const largest = Math.max(...weights);
  const scaled = weights.map((weight) => (largest > 0 ? weight / largest : 1));
  const sum = scaled.reduce((a, b) => a + b, 0);
  const exact = scaled.map((weight) => (weight / sum) * total);
  const parts = exact.map(Math.floor);
  const byRemainder = parts.map((_, i) => i).sort((a, b) => exact[b] - parts[b] - (exact[a] - parts[a]));
  const missing = total - parts.reduce((a, b) => a + b, 0);
  for (const i of byRemainder.slice(0, missing)) parts[i]++;
  return parts;
}

/** How many frames a sweep has that moves `step` points at a time. Both ends are frames, whatever the step. */
export function sweepLength(step: number): number {
  return Math.ceil(100 / step - 1e-9) + 1;
}
