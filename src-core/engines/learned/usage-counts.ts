import type { Size } from '../../numeric/box';

/** How often each cell of the samples has been copied. Without a penalty, featureless patches would win everywhere. */
export class UsageCounts {
  private readonly uses: Uint32Array[];
  private readonly area: number;
  private used = 0;

  constructor(
    private readonly samples: Size[],
    private readonly side: number,
  ) {
    this.uses = samples.map(({ width, height }) => new Uint32Array(width * height));
    this.area = this.uses.reduce((sum, { length }) => sum + length, 0);
  }

  /** Of the patch at this cell, sampled along its diagonal: 0 if unused, and about 1 if used as much as the rest. */
  relativeUse(source: number, x: number, y: number): number {
    const { width } = this.samples[source];
    let sum = 0;
    for (let i = 0; i < this.side; i++) sum += this.uses[source][(y + i) * width + x + i];
    return sum / this.side / (0.5 + this.used / this.area);
  }

  add(source: number, x: number, y: number): void {
    const { width } = this.samples[source];
    for (let row = y; row < y + this.side; row++) {
      for (let i = 0; i < this.side; i++) this.uses[source][row * width + x + i]++;
    }
    this.used += this.side ** 2;
  }
}
