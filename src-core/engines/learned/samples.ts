import { formatSize } from '../../numeric/box';
import {
  otsuThreshold,
  clusterShades,
  meanShades,
  nearestShade,
  distinctShades,
  subsampleShades,
  SHADE,
  shadeDistance,
  shadeReader,
  toneOf,
} from '../../image/palette';
import type { Raster } from '../../image/raster';
import { InputError } from '../../runtime/errors';
import { sharedArray } from '../../runtime/shared-memory';
import { cellSizeOfArt, cellSizeOfPhoto } from './cell-size';
import { createCells } from './cells';
import { MAX_COLOURS, type IndexedImage } from './rule';

/** How pictures become cells. What is not set follows from the pictures. */
export interface QuantizeOptions {
  colours?: number;
  /** The brightness, from 0 to 1, above which a cell is light. It makes two colours. */
  threshold?: number;
  cellSize?: number;
  /** What is not set follows the paper instead: a cell is a pixel, and there are two colours. */
  byThePaper?: boolean;
}

interface SampleCells extends IndexedImage {
  /** The mean shade of each cell. */
  shades: Float32Array;
}

export interface QuantizedSamples {
  cells: SampleCells[];
  cellSize: number;
  /** A shade for each colour, dark to light. */
  palette: Float32Array;
  /** The pictures are art, with no more colours than a rule can have. */
  fewColours: boolean;
  threshold?: number;
}

/** The smallest neighbourhood must fit, whichever way the sample is turned. */
const FEWEST_CELLS = 3;
/** A larger sample is read from its top left corner. */
const MOST_CELLS = 2048;
/** A palette colour is the nearest among this many pixels of each picture. */
const SEARCHED_PIXELS = 2 ** 16;

export function quantizeSamples(
  rasters: Raster[],
  quantization: QuantizeOptions,
  checkpoint: () => void,
): QuantizedSamples {
  const distinct = distinctShades(rasters, MAX_COLOURS, checkpoint);
  const automaticSize = () => Math.min(...rasters.map(distinct ? cellSizeOfArt : cellSizeOfPhoto));
  const count = quantization.colours ?? (quantization.byThePaper ? 2 : MAX_COLOURS);
  const cellSize = quantization.cellSize ?? (quantization.byThePaper && count <= 2 ? 1 : automaticSize());
  const cells = rasters.map((raster) => averageCells(raster, cellSize, checkpoint));
  const { palette, threshold } =
    distinct && distinct.length <= SHADE * count && quantization.threshold === undefined
      ? { palette: distinct, threshold: undefined }
      : reduceShades(subsampleShades(cells.map(({ shades }) => shades)), count, quantization.threshold);
  const byTone = threshold !== undefined && palette.length > SHADE;
  for (const { colours, shades } of cells) {
    for (let i = 0; i < colours.length; i++) {
      if (i % 2 ** 18 === 0) checkpoint();
      colours[i] = byTone ? Number(toneOf(shades, SHADE * i) > threshold) : nearestShade(palette, shades, SHADE * i);
    }
  }
  return { cells, cellSize, palette, threshold, fewColours: distinct !== undefined };
}

function reduceShades(shades: Float32Array, count: number, givenThreshold: number | undefined) {
  if (count > 2 && givenThreshold === undefined) return { palette: clusterShades(shades, count) };
  const threshold = givenThreshold ?? otsuThreshold(shades);
  return { palette: meanShades(shades, 2, (at) => Number(toneOf(shades, at) > threshold)), threshold };
}

/** For each colour of the palette, the pixel that is most like it, and that pixel's shade. */
export function pixelsOfPalette(rasters: Raster[], { cells, cellSize, palette }: QuantizedSamples) {
  const found = Array.from({ length: palette.length / SHADE }, (_, colour) => {
    return { source: 0, pixel: 0, shade: palette.slice(SHADE * colour, SHADE * (colour + 1)), distance: Infinity };
  });
  const shade = new Float32Array(SHADE);
  rasters.forEach((raster, source) => {
    const read = shadeReader(raster);
    const { width, colours } = cells[source];
    const step = Math.ceil(colours.length / SEARCHED_PIXELS);
    for (let i = 0; i < colours.length; i++) {
      const best = found[colours[i]];
      if (best.distance === 0 || (i % step > 0 && best.distance < Infinity)) continue;
      const pixel = cellSize * (Math.floor(i / width) * raster.width + (i % width));
      read(pixel, shade.fill(0), 0, 1);
      const distance = shadeDistance(palette, SHADE * colours[i], shade, 0);
      if (distance < best.distance) found[colours[i]] = { source, pixel, shade: shade.slice(), distance };
    }
  });
  return found;
}

function averageCells(raster: Raster, cellSize: number, checkpoint: () => void): SampleCells {
  const [width, height] = [raster.width, raster.height].map((side) =>
    Math.min(MOST_CELLS, Math.floor(side / cellSize)),
  );
  if (Math.min(width, height) < FEWEST_CELLS) {
    const least = FEWEST_CELLS * cellSize;
    throw new InputError(
      `A ${formatSize(raster)} sample is too small to learn a rule from. ` +
        `Use one of at least ${least}x${least}${cellSize > 1 ? ', or a smaller cell size' : ''}.`,
    );
  }
  const shades = sharedArray(Float32Array, SHADE * width * height);
  const read = shadeReader(raster);
  const weight = 1 / cellSize ** 2;
  for (let y = 0; y < height * cellSize; y++) {
    checkpoint();
    const row = Math.floor(y / cellSize) * width;
    for (let x = 0, pixel = y * raster.width; x < width; x++) {
      for (let i = 0; i < cellSize; i++) read(pixel++, shades, SHADE * (row + x), weight);
    }
  }
  return { ...createCells({ width, height }), shades };
}
