import { fold, type Wrap } from '../../../numeric/edges';
import { colourChannels, hasAlpha, whiteOf, type Raster } from '../../../image/raster';
import type { SourceMap } from '../../../image/source-map';
import { clampToRange, type ChannelRange } from './channel-range';
import { MIRRORED } from './tiles';

/** A source's cell is judged by this many pixels each way, so a large source costs little. */
const PROBES = 8;

interface ToneOptions {
  /** In pixels: the side of the squares over which tone is averaged. */
  cellSize: number;
  wrap: Wrap;
  ranges: ChannelRange[];
  /** Whether the sources are all one texture. */
  alike: boolean;
}

/**
 * Replaces the local mean that each pixel had in its source by the local mean of its new surroundings, which removes
 * the step in tone at a join. Only pixels of the same texture count as surroundings, so one texture never tints
 * another.
 */
export function evenTone(
  gathered: Raster,
  sources: Raster[],
  { input, position }: SourceMap,
  { cellSize, wrap, ranges, alike }: ToneOptions,
  checkpoint: () => void,
): void {
  const { samples, channels, width, height } = gathered;
  const common = new LocalMeans(gathered, cellSize, wrap);
  const inResult = sources.map((_, k) => (alike || k === 0 ? common : new LocalMeans(gathered, cellSize, wrap)));
  for (let y = 0, i = 0; y < height; y++) {
    checkpoint();
    for (let x = 0; x < width; x++, i++) inResult[input[i] - 1].accumulate(x, y);
  }
  const inSource = sources.map((source, k) =>
    inResult[k].isEmpty ? inResult[k] : localMeansOf(source, cellSize, checkpoint),
  );
  for (const means of new Set(inResult)) if (!means.isEmpty) means.normalise(checkpoint);

  const change = new Float64Array(ranges.length);
  for (let y = 0, i = 0; y < height; y++) {
    checkpoint();
    for (let x = 0; x < width; x++, i++) {
      const k = input[i] - 1;
      const sourceY = Math.floor(position[i] / sources[k].width);
      inResult[k].addTo(change, x, y, 1);
      inSource[k].addTo(change, position[i] - sourceY * sources[k].width, sourceY, -1);
      for (let c = 0, at = i * channels; c < change.length; c++, at++) {
        if (!Number.isNaN(change[c])) samples[at] = clampToRange(samples[at] + change[c], ranges[c]);
        change[c] = 0;
      }
    }
  }
}

function localMeansOf(source: Raster, cellSize: number, checkpoint: () => void): LocalMeans {
  const means = new LocalMeans(source, cellSize, MIRRORED);
  const step = Math.max(1, Math.floor(cellSize / PROBES));
  for (let y = 0; y < source.height; y += step) {
    checkpoint();
    for (let x = 0; x < source.width; x += step) means.accumulate(x, y);
  }
  means.normalise(checkpoint);
  return means;
}

/** For each coordinate along one side: its own cell, and the two cells between whose centres it lies. */
function axisOf(side: number, cellSize: number, wraps: boolean) {
  const cells = Math.ceil(side / cellSize);
  const places = Float64Array.from({ length: side }, (_, i) => ((i + 0.5) * cells) / side - 0.5);
  return {
    cells,
    wraps,
    own: Int32Array.from(places, (place) => Math.round(place)),
    first: Int32Array.from(places, (place) => fold(Math.floor(place), cells, wraps)),
    second: Int32Array.from(places, (place) => fold(Math.floor(place) + 1, cells, wraps)),
    blend: places.map((place) => place - Math.floor(place)),
  };
}

/** Local mean colours on a coarse grid, weighted by opacity. They are NaN where nothing visible was counted. */
class LocalMeans {
  isEmpty = true;
  private readonly across;
  private readonly down;
  private readonly colours: number;
  private readonly transparent: boolean;
  /** For each cell, the colours and then the weight. */
  private grid: Float32Array;

  constructor(
    private readonly raster: Raster,
    cellSize: number,
    wrap: Wrap,
  ) {
    this.across = axisOf(raster.width, cellSize, wrap.x);
    this.down = axisOf(raster.height, cellSize, wrap.y);
    this.colours = colourChannels(raster);
    this.transparent = hasAlpha(raster);
    this.grid = new Float32Array(this.across.cells * this.down.cells * (this.colours + 1));
  }

  accumulate(x: number, y: number): void {
    const { grid, colours } = this;
    const { samples, channels, width } = this.raster;
    const from = (y * width + x) * channels;
    const to = (this.down.own[y] * this.across.cells + this.across.own[x]) * (colours + 1);
    // Scaled to 1 where opaque, so that a map without alpha gets the very same sums.
    const weight = this.transparent ? samples[from + colours] / whiteOf(this.raster) : 1;
    for (let c = 0; c < colours; c++) grid[to + c] += weight * samples[from + c];
    grid[to + colours] += weight;
    this.isEmpty = false;
  }

  /** Turns the sums into means, blurred by [1 2 1] each way. */
  normalise(checkpoint: () => void): void {
    const { grid, colours, across, down } = this;
    const means = new Float32Array(grid.length);
    for (let y = 0, to = 0; y < down.cells; y++) {
      checkpoint();
      for (let x = 0; x < across.cells; x++, to += colours + 1) {
        for (let dy = -1; dy <= 1; dy++) {
          const row = fold(y + dy, down.cells, down.wraps) * across.cells;
          for (let dx = -1; dx <= 1; dx++) {
            const from = (row + fold(x + dx, across.cells, across.wraps)) * (colours + 1);
            for (let c = 0; c <= colours; c++) means[to + c] += (dx ? 1 : 2) * (dy ? 1 : 2) * grid[from + c];
          }
        }
        for (let c = 0; c < colours; c++) means[to + c] /= means[to + colours];
      }
    }
    this.grid = means;
  }

  /** Adds the bilinearly interpolated mean at a pixel, times `sign`. */
  addTo(sum: Float64Array, x: number, y: number, sign: number): void {
    const { grid, colours, across, down } = this;
    const left = across.first[x] * (colours + 1);
    const right = across.second[x] * (colours + 1);
    const top = down.first[y] * across.cells * (colours + 1);
    const bottom = down.second[y] * across.cells * (colours + 1);
    const u = across.blend[x];
    const v = down.blend[y];
    for (let c = 0; c < colours; c++) {
      const upper = grid[top + left + c] * (1 - u) + grid[top + right + c] * u;
      const lower = grid[bottom + left + c] * (1 - u) + grid[bottom + right + c] * u;
      sum[c] += sign * (upper * (1 - v) + lower * v);
    }
  }
}
