import { boxBlur } from '../../numeric/blur';
import { clampToEdge, wrap, type Edge } from '../../numeric/edges';
import { withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import { smoothStep, type Field } from './fields';
import type { Surface } from './surface';

/** Towards the light, which is at the top left. Rows run downwards. */
const LIGHT = [-0.47, -0.47, 0.747];
/** How far a shadow's edge drops for each diagonal step of one pixel. */
const SHADOW_SLOPE = 1.05;
/** Sunlight is warm, and what the sky alone lights is cool. */
const SUN_TINT = [1.04, 1, 0.92];
const SKY_TINT = [0.96, 1, 1.08];

export interface Lighting {
  /** The fraction of the light that is direct. The rest is ambient. */
  sun: number;
  /** The strength of the ambient occlusion. */
  occlusion: number;
}

/** The lit colours, with a 16-bit height map and a normal map whose green points up. */
export function bakeMaterial(surface: Surface, lighting: Lighting): Picture {
  return withMaps(bakeLight(surface, lighting, wrap), [
    ['height', heightMap(surface)],
    ['normal', normalMap(surface)],
  ]);
}

export function bakePhoto(surface: Surface, lighting: Lighting): Picture {
  return bakeLight(surface, lighting, clampToEdge);
}

function bakeLight(surface: Surface, { sun, occlusion }: Lighting, edge: Edge): Raster {
  const { width, height, relief, colours, work } = surface;
  const blur = (values: Field, radius: number) =>
    boxBlur({ width, height, values }, radius, work.checkpoint, edge).values;
  const near = blur(relief, 3);
  const far = blur(near, 12);
  work.checkpoint();
  const shadows = castShadows(surface, edge);
  const picture = createRaster(surface, { channels: 3, depth: 8 });
  const { samples } = picture;
  forEachNormal(surface, edge, (i, x, y, z) => {
    // Ambient occlusion is estimated from how far the pixel lies below its surroundings, at two scales.
    const hollow = 0.3 * Math.max(-0.3, near[i] - relief[i]) + 0.13 * Math.max(-0.6, far[i] - relief[i]);
    const open = 1 / (1 + occlusion * hollow * (hollow > 0 ? 1 + hollow : 1));
    const facing = Math.max(0, x * LIGHT[0] + y * LIGHT[1] + z * LIGHT[2]) / LIGHT[2];
    const direct = sun * facing * (1 - shadows[i]);
    const ambient = (1 - sun) * (0.6 + 0.4 * z);
    for (let c = 0; c < 3; c++) {
      // The square root stands in for the sRGB curve, as light adds up linearly.
      const lit = colours[3 * i + c] * Math.sqrt(open * (direct * SUN_TINT[c] + ambient * SKY_TINT[c]));
      samples[3 * i + c] = Math.min(255, Math.max(0, lit + 0.5));
    }
  });
  return picture;
}

/**
 * From 0 in the sun to 1 in full shade. One scan from the top carries the height of the shadow volume down each
 * diagonal, and blurs it a little for a penumbra.
 */
function castShadows(surface: Surface, edge: Edge): Field {
  const { width, height, relief } = surface;
  const shadows = new Float32Array(relief.length);
  let above = new Float32Array(width).fill(-1e3);
  let ceiling = new Float32Array(width);
  // It starts above the top, for the shadows that wrap around.
  for (let y = -32; y < height; y++) {
    for (let x = 0, i = edge(y, height) * width; x < width; x++, i++) {
      const inherited =
        0.2 * above[edge(x - 2, width)] + 0.6 * above[edge(x - 1, width)] + 0.2 * above[x] - SHADOW_SLOPE;
      shadows[i] = smoothStep(-0.4, 3, inherited - relief[i]);
      ceiling[x] = Math.max(inherited, relief[i]);
    }
    [above, ceiling] = [ceiling, above];
  }
  return shadows;
}

function forEachNormal(
  surface: Surface,
  edge: Edge,
  visit: (i: number, x: number, y: number, z: number) => void,
): void {
  const { relief, width, height } = surface;
  surface.forEachPixel((i, x, y) => {
    const across = (relief[i - x + edge(x - 1, width)] - relief[i - x + edge(x + 1, width)]) / 2;
    const down = (relief[edge(y - 1, height) * width + x] - relief[edge(y + 1, height) * width + x]) / 2;
    const z = 1 / Math.sqrt(across * across + down * down + 1);
    visit(i, across * z, down * z, z);
  });
}

function heightMap(surface: Surface): Raster {
  const { relief } = surface;
  const lowest = relief.reduce((a, b) => Math.min(a, b));
  const scale = 65535 / (relief.reduce((a, b) => Math.max(a, b)) - lowest);
  const map = createRaster(surface, { channels: 1, depth: 16 });
  for (let i = 0; i < relief.length; i++) map.samples[i] = (relief[i] - lowest) * scale + 0.5;
  return map;
}

function normalMap(surface: Surface): Raster {
  const map = createRaster(surface, { channels: 3, depth: 8 });
  forEachNormal(surface, wrap, (i, x, y, z) => {
    map.samples[3 * i] = 128 + 127.5 * x;
    map.samples[3 * i + 1] = 128 - 127.5 * y;
    map.samples[3 * i + 2] = 128 + 127.5 * z;
  });
  return map;
}
