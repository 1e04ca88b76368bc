import { wrap } from '../../numeric/edges';
import { pooledChances, type Rule } from './rule';

/** Columns are watched in bands this wide, and a band is judged with so many others on each side. */
const [BAND, BANDS_AROUND] = [8, 3];
/** The rows over which what was drawn is forgotten. */
const MEMORY = 24;
/** How hard the chances lean. Much more, and the picture swings between dark and light. */
const GAIN = 0.4;
/** Keeps the lean finite where a colour is missing. */
const FLOOR = 0.02;

/**
 * A rule learned from a smooth photo favours whatever colour is already there, and left alone one colour takes over.
 * This leans the chances towards the colours that have lately fallen short of their share nearby.
 */
export class Balance {
  /** By band and then colour: what a chance is multiplied by, and the share of the rows above. */
  private readonly leans: Float32Array;
  private readonly shares: Float32Array;
  private readonly wanted: number[];
  private readonly bands: number;
  private readonly leaning: number[];

  constructor(
    rule: Rule,
    private readonly width: number,
  ) {
    this.wanted = pooledChances(rule.cases);
    this.leaning = this.wanted.slice();
    this.bands = Math.ceil(width / BAND);
    this.leans = new Float32Array(this.bands * this.wanted.length).fill(1);
    this.shares = this.leans.map((_, i) => this.wanted[i % this.wanted.length]);
  }

  /** The result holds until the next call. */
  lean(chances: number[], x: number): number[] {
    const { leans, leaning } = this;
    const at = Math.floor(x / BAND) * chances.length;
    let total = 0;
    for (let colour = 0; colour < chances.length; colour++)
      total += leaning[colour] = chances[colour] * leans[at + colour];
    for (let colour = 0; colour < chances.length; colour++) leaning[colour] /= total;
    return leaning;
  }

  record(row: Uint8Array): void {
    const { leans, shares, wanted, bands, width } = this;
    const count = wanted.length;
    for (let i = 0; i < shares.length; i++) shares[i] *= 1 - 1 / MEMORY;
    for (let x = 0; x < bands * BAND; x++) shares[Math.floor(x / BAND) * count + row[x % width]] += 1 / (MEMORY * BAND);
    const odds = (share: number) => (share + FLOOR) / (1 - share + FLOOR);
    // A cell mostly chooses between adjacent colours, so each step up leans by how all that is darker stands.
    for (let band = 0; band < bands; band++) {
      for (let colour = 0, darker = 0, wantedDarker = 0; colour < count - 1; colour++) {
        for (let i = -BANDS_AROUND; i <= BANDS_AROUND; i++) {
          // Nearer bands count for more. With equal weights, stripes would feed themselves.
          const weight = (BANDS_AROUND + 1 - Math.abs(i)) / (BANDS_AROUND + 1) ** 2;
          darker += weight * shares[wrap(band + i, bands) * count + colour];
        }
        wantedDarker += wanted[colour];
        const at = band * count + colour;
        leans[at + 1] = leans[at] * (odds(darker) / odds(wantedDarker)) ** GAIN;
      }
    }
  }
}
