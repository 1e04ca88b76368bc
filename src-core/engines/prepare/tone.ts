const OFFSET = 0.055;

/**
 * A stored value, with white at 1, as a tone: a number that a change of light multiplies. The sRGB curve is a power of
 * the light less an offset, so the offset is put back, except near black, which no light can lift.
 */
export function toTone(value: number): number {
  return value + Math.min(value, OFFSET);
}

export function fromTone(tone: number): number {
  return tone - Math.min(tone / 2, OFFSET);
}
