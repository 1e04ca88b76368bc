/** The Catmull-Rom weight of a sample that lies `offset` away, for offsets of up to 2. */
export function catmullRom(offset: number): number {
  const t = Math.abs(offset);
  return t < 1 ? (1.5 * t - 2.5) * t * t + 1 : ((2.5 - 0.5 * t) * t - 4) * t + 2;
}
