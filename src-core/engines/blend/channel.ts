import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindBands from './bands.generated';
import { layoutFractions, type Layouts } from './handover';
import { barycentre, Histograms, medianOf, spreadOf, type Quantiles } from './histograms';
import { Pyramid } from './pyramid';

/** Writes one channel of a picture to all of `values`, from pixel `first` on. */
export type ChannelReader = (values: Float32Array, first: number) => void;

/** The histograms of one channel of a texture, and of each level of its pyramid. */
export interface ChannelStatistics {
  tones: Quantiles;
  bands: Quantiles[];
}

export interface ChannelSource {
  statistics: ChannelStatistics;
  layer: ChannelReader;
  /** Of a rival. Its values lie around `surfaceMean`. */
  surface?: ChannelReader;
}

/** What all the channels of a blend have in common. */
export interface BlendFrame extends Size, Layouts {
  wrap: Wrap;
  /** With rivals: the order in which pixels pass from one layout to another, as evenly spread bytes. */
  ranks?: Uint8Array;
}

const BLOCK = 2 ** 13;
/** One layout fades into the next over this many ranks. */
const FADE_RANKS = 6;
/** A surface lies on a layout that has all the rivals' weight, and would be lost at its own share. */
const SURFACE_GAIN = 1.5;
/** A faint layout is strengthened by at most this before it is added. */
const MAX_LAYOUT_GAIN = 4;

/** Blends one channel after another, in the same memory. */
export class ChannelBlender {
  private readonly wasm: ReturnType<typeof bindBands>;
  private readonly pyramid: Pyramid;
  private readonly histograms: Histograms;
  private readonly sums: Float32Array;
  private readonly block: Float32Array;
  private readonly ranks?: Uint8Array;

  constructor(
    arena: Arena,
    frame: Omit<BlendFrame, keyof Layouts>,
    private readonly checkpoint: () => void,
  ) {
    this.wasm = bindBands(arena.memory);
    this.pyramid = new Pyramid(arena, frame, frame.wrap, checkpoint);
    this.histograms = new Histograms(arena);
    this.sums = this.pyramid.levels[0].values;
    this.block = arena.take(Float32Array, BLOCK);
    this.ranks = frame.ranks && arena.copyIn(frame.ranks);
  }

  measure(read: ChannelReader): ChannelStatistics {
    const { pyramid, histograms, sums } = this;
    this.eachBlock((first, count) => read(sums.subarray(first, first + count), first));
    const tones = histograms.quantilesOf(sums);
    pyramid.split();
    return { tones, bands: pyramid.levels.map(({ values }) => histograms.quantilesOf(values)) };
  }

  /** The result is in the arena, until the next call. */
  blend(sources: ChannelSource[], layouts: Layouts, shares: number[], surfaceMean: number): Float32Array {
    const { pyramid, histograms, sums } = this;
    const between = (of: (statistics: ChannelStatistics) => Quantiles) =>
      barycentre(
        sources.map(({ statistics }) => of(statistics)),
        shares,
      );
    const tones = between(({ tones }) => tones);
    if (tones[0] === tones.at(-1)) return sums.fill(tones[0]);
    sums.fill(medianOf(tones));
    this.crossFade(sources, layouts, shares, surfaceMean);
    pyramid.split();
    pyramid.levels.forEach(({ values }, level) =>
      histograms.match(
        values,
        between(({ bands }) => bands[level]),
      ),
    );
    pyramid.collapse();
    histograms.match(sums, tones);
    return sums;
  }

  private crossFade(sources: ChannelSource[], layouts: Layouts, shares: number[], surfaceMean: number): void {
    const { rivals } = layouts;
    sources.forEach(({ layer, statistics }, k) => {
      if (!rivals.includes(k)) this.add(layer, medianOf(statistics.tones), shares[k], shares[k], 0, 1);
    });
    // Whichever layout shows stands for all the rivals, in their contrast, so that its area is no patch of another tone.
    const share = rivals.reduce((sum, k) => sum + shares[k], 0);
    const spread = rivals.reduce((sum, k) => sum + shares[k] * spreadOf(sources[k].statistics.tones), 0);
    let from = 0;
    layoutFractions(layouts, shares).forEach((fraction, i) => {
      const { layer, surface, statistics } = sources[rivals[i]];
      const weight = Math.min(MAX_LAYOUT_GAIN * share, spread / spreadOf(statistics.tones) || share);
      this.add(layer, medianOf(statistics.tones), weight, 0, from, from + fraction);
      this.add(surface!, surfaceMean, 0, SURFACE_GAIN * shares[rivals[i]], from, from + fraction);
      from += fraction;
    });
  }

  /** Adds a channel with the weight `inside` in the fraction of the result from `from` to `to`, and else `outside`. */
  private add(read: ChannelReader, mean: number, inside: number, outside: number, from: number, to: number): void {
    const { wasm, sums, block, ranks } = this;
    const weight = to - from === 1 ? inside : to === from ? outside : undefined;
    if (weight === 0) return;
    const [low, high] = [from, to].map((fraction) => fraction * (255 + FADE_RANKS) - FADE_RANKS);
    this.eachBlock((first, count) => {
      read(block.subarray(0, count), first);
      const [target, values] = [addressOf(sums, first), addressOf(block)];
      if (weight !== undefined) wasm.accumulate(target, values, mean, weight, count);
      else
        wasm.accumulateByRank(
          target,
          values,
          addressOf(ranks!, first),
          mean,
          inside,
          outside,
          low,
          high,
          1 / FADE_RANKS,
          count,
        );
    });
  }

  private eachBlock(use: (first: number, count: number) => void): void {
    for (let first = 0; first < this.sums.length; first += BLOCK) {
      this.checkpoint();
      use(first, Math.min(BLOCK, this.sums.length - first));
    }
  }
}
