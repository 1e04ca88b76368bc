// A texture that tiles already is better repeated than grown: that keeps every pixel, and costs almost nothing.
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { normalise } from '../../image/normals';
import { createRaster, type Raster } from '../../image/raster';
import { resizeRaster } from '../../image/resize';
import { sameSize, type Size } from '../../numeric/box';
import { wrap as wrapAround, type Wrap } from '../../numeric/edges';

/** A step is measured between blocks of this `thickness` and `span`, over the edge and at the places `beside` it. */
interface Probe {
  thickness: number;
  span: number;
  beside: number[];
}

/**
 * Between pixels a seam breaks the grain, and between strips it shows a change of light that rough grain would hide.
 * Eight pixels on lies the next edge of a JPEG's blocks, which in a smooth map is as strong as the picture's own.
 */
const PROBES: Probe[] = [
  { thickness: 1, span: 1, beside: [-8, -3, -2, -1, 1, 2, 3, 8] },
  { thickness: 4, span: 64, beside: [-24, -16, -8, -4, 4, 8, 16, 24] },
];
/** The edge's step against the largest beside it. JPEG's blocks alone give 1.25, and a cut through a photo 1.7 to 7. */
const UNREMARKABLE = 1.35;
const BROKEN = 2.5;

/**
 * The directions in which a texture repeats without a seam. The edge is compared with the lines next to it, and not
 * with all lines, as a cut through a wall is no stronger than its joints. Colour or height may vouch for it.
 */
export function tilingOf(texture: Picture): Wrap {
  const rasters = texture.maps?.height ? [texture, texture.maps.height] : [texture];
  const [x, y] = [true, false].map((across) => {
    const probed = rasters.map((raster) => PROBES.map((probe) => edgeStep(raster, across, probe)));
    const steps = probed.map((both) => Math.max(...both));
    return {
      tiles: Math.min(...steps) <= UNREMARKABLE && Math.max(...steps) < BROKEN,
      isHairline: probed.every(([, strips]) => strips <= UNREMARKABLE),
    };
  });
  // A square set that tiles one way was made to tile both ways. A hairline there does less harm than growing it anew.
  const isSquareSet = rasters.length > 1 && texture.width === texture.height;
  const forgives = isSquareSet && (x.tiles || y.tiles);
  return { x: x.tiles || (forgives && x.isHairline), y: y.tiles || (forgives && y.isHairline) };
}

function edgeStep({ samples, width, height, channels }: Raster, across: boolean, { thickness, span, beside }: Probe) {
  const [length, breadth] = across ? [width, height] : [height, width];
  const [step, lineStep] = across ? [channels, width * channels] : [width * channels, channels];
  const stepAt = (position: number) => {
    const differences = new Float64Array(Math.ceil(breadth / span) * channels);
    for (let i = 0; i < thickness; i++) {
      const [a, b] = [position - 1 - i, position + i].map((at) => step * wrapAround(at, length));
      for (let line = 0; line < breadth; line++) {
        const [at, block] = [line * lineStep, Math.floor(line / span) * channels];
        for (let c = 0; c < channels; c++) differences[block + c] += samples[at + a + c] - samples[at + b + c];
      }
    }
    return differences.reduce((sum, difference) => sum + Math.abs(difference), 0);
  };
  return (
    stepAt(0) / Math.max(Number.MIN_VALUE, ...beside.filter((at) => Math.abs(at) + thickness <= length).map(stepAt))
  );
}

/**
 * The size of one repeat of a texture that is `scale` times as large, if whole repeats of it make a result that tiles
 * as asked. An open direction may instead be cropped.
 */
export function repeatSize(texture: Size, tiling: Wrap, scale: number, size: Size, wrap: Wrap): Size | undefined {
  const along = (side: number, tiles: boolean, length: number, wraps: boolean) => {
    const repeat = Math.round(side * scale);
    return (tiles && length % repeat === 0) || (!wraps && repeat >= length && scale === 1) ? repeat : 0;
  };
  const width = along(texture.width, tiling.x, size.width, wrap.x);
  const height = along(texture.height, tiling.y, size.height, wrap.y);
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** Every map at another size, with its edges still joined along `wrap`. */
export async function resized(texture: Picture, size: Size, wrap: Wrap, checkpoint: () => void): Promise<Picture> {
  if (sameSize(texture, size)) return texture;
  const results = new Map<Raster, Raster>();
  for (const raster of [texture, ...Object.values(texture.maps ?? {})]) {
    checkpoint();
    results.set(raster, await resizeRaster(raster, size, { wrap }));
  }
  return changeAllMaps(texture, (raster, role) => {
    if (isNormalMap(role)) normalise(results.get(raster)!, undefined, checkpoint);
    return results.get(raster)!;
  });
}

/** The raster repeated, or cut off, to fill `size`. */
export function repeated(raster: Raster, size: Size, checkpoint: () => void): Raster {
  if (sameSize(raster, size)) return raster;
  const result = createRaster(size, raster);
  const [from, to] = [raster.width * raster.channels, size.width * raster.channels];
  for (let y = 0; y < size.height; y++) {
    checkpoint();
    const start = (y % raster.height) * from;
    for (let x = 0; x < to; x += from)
      result.samples.set(raster.samples.subarray(start, start + Math.min(from, to - x)), y * to + x);
  }
  return result;
}
