import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { createRaster } from '../../image/raster';
import { createSourceMap, type Collage } from '../../image/source-map';
import type { IndexedImage, LearnedRule } from './rule';
import { pixelsOfPalette, type QuantizedSamples } from './samples';

/** Each cell in the rule's own colour. */
export function paintCells(
  cells: IndexedImage,
  { palette, cellSize }: LearnedRule,
  size: Size,
  checkpoint: () => void,
): Picture {
  const channels = palette.some((colour) => colour.length > 7) ? 4 : 3;
  const bytes = palette.map((colour) => [1, 3, 5, 7].map((at) => parseInt(colour.slice(at, at + 2) || 'ff', 16)));
  const raster = createRaster(size, { channels, depth: 8 });
  forEachPixel(cells, cellSize, size, checkpoint, (pixel, colour) => {
    for (let c = 0; c < channels; c++) raster.samples[pixel * channels + c] = bytes[colour][c];
  });
  return raster;
}

/** Each cell as one pixel of the samples, so that the result has their bit depth, profile and maps. */
export function copyCells(
  cells: IndexedImage,
  sources: Picture[],
  samples: QuantizedSamples,
  size: Size,
  checkpoint: () => void,
): Collage {
  const pixels = pixelsOfPalette(sources, samples);
  const map = createSourceMap(size);
  forEachPixel(cells, samples.cellSize, size, checkpoint, (pixel, colour) => {
    map.input[pixel] = pixels[colour].source + 1;
    map.position[pixel] = pixels[colour].pixel;
  });
  return { map, sources };
}

function forEachPixel(
  cells: IndexedImage,
  cellSize: number,
  { width, height }: Size,
  checkpoint: () => void,
  visit: (pixel: number, colour: number) => void,
): void {
  for (let y = 0; y < height; y++) {
    checkpoint();
    const row = Math.floor(y / cellSize) * cells.width;
    for (let x = 0; x < width; x++) visit(y * width + x, cells.colours[row + Math.floor(x / cellSize)]);
  }
}
