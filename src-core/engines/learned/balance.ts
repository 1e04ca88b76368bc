import { wrap } from '../../numeric/edges';
import { pooledChances, type LearnedRule } from './rule';

/** Colours are counted in bands of this many columns, and averaged over so many more bands on each side. */
const BAND = 8;
const BANDS_AROUND = 3;
/** The time constant of the moving average, in rows. */
const DECAY_ROWS = 24;
/** The feedback gain. Much more, and the picture oscillates between dark and light. */
const GAIN = 0.4;
/** Keeps the bias finite where a colour is missing. */
const FLOOR = 0.02;

/**
 * A rule learned from a smooth photo favours whatever colour is already there, and left alone one colour takes over.
 * This feedback control biases the chances towards the colours that nearby rows have had too little of.
 */
export class ColourBalance {
  /** By band and then colour: the factor on a chance, and the moving average of the colour's frequency. */
  private readonly biases: Float32Array;
  private readonly frequencies: Float32Array;
  private readonly targets: number[];
  private readonly bands: number;
  private readonly biased: number[];

  constructor(
    rule: LearnedRule,
    private readonly width: number,
  ) {
    this.targets = pooledChances(rule.cases);
    this.biased = this.targets.slice();
    this.bands = Math.ceil(width / BAND);
    this.biases = new Float32Array(this.bands * this.targets.length).fill(1);
    this.frequencies = this.biases.map((_, i) => this.targets[i % this.targets.length]);
  }

  /** The result holds until the next call. */
  bias(chances: number[], x: number): number[] {
    const { biases, biased } = this;
    const at = Math.floor(x / BAND) * chances.length;
    let total = 0;
    for (let colour = 0; colour < chances.length; colour++) {
      biased[colour] = chances[colour] * biases[at + colour];
      total += biased[colour];
    }
    for (let colour = 0; colour < chances.length; colour++) biased[colour] /= total;
    return biased;
  }

  record(row: Uint8Array): void {
    const { biases, frequencies, targets, bands, width } = this;
    const count = targets.length;
    for (let i = 0; i < frequencies.length; i++) frequencies[i] *= 1 - 1 / DECAY_ROWS;
    for (let x = 0; x < bands * BAND; x++)
      frequencies[Math.floor(x / BAND) * count + row[x % width]] += 1 / (DECAY_ROWS * BAND);
    const odds = (frequency: number) => (frequency + FLOOR) / (1 - frequency + FLOOR);
    // A cell mostly chooses between adjacent colours. So the ratio of their biases comes from the cumulative frequency
    // of all the darker colours, against its target.
    for (let band = 0; band < bands; band++) {
      for (let colour = 0, darker = 0, targetDarker = 0; colour < count - 1; colour++) {
        for (let i = -BANDS_AROUND; i <= BANDS_AROUND; i++) {
          // A tent filter. With a box filter, the feedback would amplify stripes.
          const weight = (BANDS_AROUND + 1 - Math.abs(i)) / (BANDS_AROUND + 1) ** 2;
          darker += weight * frequencies[wrap(band + i, bands) * count + colour];
        }
        targetDarker += targets[colour];
        const at = band * count + colour;
        biases[at + 1] = biases[at] * (odds(darker) / odds(targetDarker)) ** GAIN;
      }
    }
  }
}
