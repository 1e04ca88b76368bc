import type { Box } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { hash } from '../../numeric/random';
import { IN_PLACE, type SourceMap } from '../../image/source-map';
import { algorithmicComplexity, clusterProbability, fractalDimension, MISSING, type LabelWindow } from './measures';
import { isKnown } from './pixels';
import { boxOf, coverTiles, type TileSet } from './tiles';
import { fitLabeller, type Labeller } from './labels';

/** Each for the known part and then the filled one. NaN where a part has too little to measure. */
export type Measures = Record<'clusterProbability' | 'fractalDimension' | 'complexity', [number, number]>;

const WINDOW = 32;
/** The good data that counts lies within this many windows of a hole. */
const SURROUNDINGS = 3;
const MOST_WINDOWS = 160;
const MIN_CELLS = 50;
/** About the highest cluster probability of a flat fill. Data above it is too smooth to have a texture to copy. */
const SMOOTH_CLUSTERING = 0.6;
const COLOUR_SAMPLE = 8192;
const MOST_SYMBOLS = 4096;

/** Measures the good data around the holes, and the fill, through a bounded number of small windows. */
export class WindowStatistics {
  /** Windows on the hole, in no order, so that the first few are a fair sample. */
  readonly holeWindows: Box[];
  /** The cluster probability of the known pixels. NaN if too few of them have four known neighbours. */
  readonly knownClustering: number;
  /** Whether the good data is a photo with texture, rather than a smooth one or a palette picture. */
  readonly rough: boolean;
  private readonly label: Labeller;
  private readonly known: LabelWindow[];

  constructor(
    private readonly task: HealTask,
    private readonly map: SourceMap,
    tiles: TileSet,
    checkpoint: () => void,
  ) {
    const touched = coverTiles(tiles, WINDOW, 0, checkpoint);
    this.holeWindows = shuffled(touched).slice(0, MOST_WINDOWS);
    const windows: Box[] = [];
    const pixels: number[] = [];
    for (const window of shuffled(coverTiles(touched, WINDOW, SURROUNDINGS, checkpoint))) {
      checkpoint();
      const before = pixels.length;
      for (let y = window.y; y < window.y + window.height; y++) {
        for (let x = window.x; x < window.x + window.width; x++)
          if (isKnown(task, x, y)) pixels.push(y * map.width + x);
      }
      if (pixels.length > before && windows.push(window) === MOST_WINDOWS) break;
    }
    // Odd, so that it does not keep to the same columns of each window.
    const stride = Math.floor(pixels.length / COLOUR_SAMPLE) | 1;
    const sample = pixels.filter((_, i) => i % stride === 0);
    const { label, palette } = fitLabeller(task.photo, sample);
    this.label = label;
    this.known = windows.map((window) => this.read(window, 'known'));
    this.knownClustering = clusterProbability(this.known, MIN_CELLS);
    this.rough = !palette && this.knownClustering < SMOOTH_CLUSTERING;
  }

  /** The cluster probability of the fill that is in the source map now. */
  filledClustering(windows: Box[]): number {
    return clusterProbability(windows.map((window) => this.read(window, 'filled')));
  }

  measure(): Measures {
    const parts = [this.known, this.holeWindows.map((window) => this.read(window, 'filled'))];
    const both = <Part>(list: Part[], measure: (part: Part) => number): [number, number] => [
      measure(list[0]),
      measure(list[1]),
    ];
    const symbols = parts.map(symbolsOf);
    // Complexity falls with length, so only equal lengths compare.
    const length = Math.min(...symbols.map((list) => list.length));
    return {
      clusterProbability: both(parts, clusterProbability),
      fractalDimension: both(parts, fractalDimension),
      complexity: both(symbols, (list) => algorithmicComplexity(list.slice(0, length))),
    };
  }

  /**
   * Labels a window and a border of one cell. Filled cells count as missing when the known part is measured, but known
   * cells count as neighbours when the fill is.
   */
  private read(window: Box, part: 'known' | 'filled'): LabelWindow {
    const { task, map } = this;
    const width = window.width + 2;
    const height = window.height + 2;
    const labels = new Int32Array(width * height).fill(MISSING);
    const counted = new Uint8Array(width * height);
    for (let row = 0, i = 0; row < height; row++) {
      for (let column = 0; column < width; column++, i++) {
        const x = window.x + column - 1;
        const y = window.y + row - 1;
        if (x < 0 || y < 0 || x >= map.width || y >= map.height) continue;
        const at = y * map.width + x;
        const known = isKnown(task, x, y);
        if (known) labels[i] = this.label(task.photo, at);
        else if (part === 'known' || map.input[at] === IN_PLACE) continue;
        else labels[i] = this.label(task.source ?? task.photo, map.position[at]);
        const inner = row > 0 && column > 0 && row < height - 1 && column < width - 1;
        counted[i] = Number(inner && known === (part === 'known'));
      }
    }
    return { width, height, labels, counted };
  }
}

function shuffled(windows: TileSet): Box[] {
  const keyed = windows.list.map((tile) => ({ tile, key: hash(0, tile) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ tile }) => boxOf(windows, tile));
}

/** Equally many labels of counted cells, row by row, from each of up to 16 windows, or from more if they hold few. */
function symbolsOf(windows: LabelWindow[]): Int32Array {
  const perWindow = MOST_SYMBOLS / Math.min(16, windows.length);
  const symbols: number[] = [];
  for (const { labels, counted } of windows) {
    const end = Math.min(MOST_SYMBOLS, symbols.length + perWindow);
    for (let i = 0; i < labels.length && symbols.length < end; i++) if (counted[i]) symbols.push(labels[i]);
  }
  return Int32Array.from(symbols);
}
