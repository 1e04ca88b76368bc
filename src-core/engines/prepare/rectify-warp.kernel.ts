import { holdsColour } from '../../image/materials';
import { normalise } from '../../image/normals';
import { isNormalMap } from '../../image/picture';
import { colourChannels, whiteOf, type Raster } from '../../image/raster';
import { BicubicSampler } from '../../numeric/bicubic';
import { mirrorPosition } from '../../numeric/edges';
import type { RingingLimits } from '../../numeric/ringing';
import type { Kernel } from '../../runtime/work';
import type { Homography } from './homography';

interface WarpJob {
  source: Raster;
  target: Raster;
  role?: string;
  homography: Homography;
  limits: RingingLimits;
}

const samplers = new WeakMap<WarpJob, BicubicSampler>();

/** Draws a row of the straightened picture. */
const kernel: Kernel<WarpJob> = {
  name: 'rectify-warp',
  run(job, row, checkpoint) {
    checkpoint();
    const { source, target, role } = job;
    const sampler = samplers.get(job) ?? new BicubicSampler(source, holdsColour(role), job.limits);
    samplers.set(job, sampler);
    const length = target.width * target.channels;
    const line = { ...target, height: 1, samples: target.samples.subarray(row * length, (row + 1) * length) };
    warpRow(job, row, line, sampler, checkpoint);
    if (isNormalMap(role)) normalise(line);
  },
};

export default kernel;

/** A filter of more pixels than this is slow enough to need a checkpoint of its own. */
const LARGE_FOOTPRINT = 256;

function warpRow(job: WarpJob, row: number, line: Raster, sampler: BicubicSampler, checkpoint: () => void): void {
  const { source, target, role } = job;
  const { across, down, origin } = job.homography;
  const { width, height } = source;
  const { samples, channels } = line;
  const { pixel } = sampler;
  const colours = colourChannels(line);
  const white = whiteOf(line);
  const rotatesNormals = isNormalMap(role) && colours === 3;
  const greenDown = role === 'normal' ? -1 : 1;
  const [stepU, stepV] = [1 / target.width, 1 / target.height];
  const v = (row + 0.5) * stepV;

  for (let column = 0, at = 0; column < line.width; column++, at += channels) {
    const u = (column + 0.5) * stepU;
    const scale = 1 / (across.w * u + down.w * v + 1);
    const x = (across.x * u + down.x * v + origin.x) * scale;
    const y = (across.y * u + down.y * v + origin.y) * scale;
    // The Jacobian: how far one pixel across (a) and one pixel down (b) in the result go in the source.
    const ax = (across.x - across.w * x) * scale * stepU;
    const ay = (across.y - across.w * y) * scale * stepU;
    const bx = (down.x - down.w * x) * scale * stepV;
    const by = (down.y - down.w * y) * scale * stepV;
    const scaleX = Math.sqrt(Math.max(1, ax * ax + bx * bx));
    const scaleY = Math.sqrt(Math.max(1, ay * ay + by * by));
    if (scaleX * scaleY > LARGE_FOOTPRINT) checkpoint();

    if (scaleX * scaleY > 2 && isAnisotropic(scaleX * scaleY, ax, ay, bx, by))
      addAnisotropic(sampler, source, x, y, ax, ay, bx, by);
    else sampler.add(mirrorPosition(x, width), mirrorPosition(y, height), scaleX, scaleY, 1);

    sampler.resolve();
    if (rotatesNormals) {
      // A slope turns as a gradient does, and keeps its steepness.
      const right = (pixel[0] - white / 2) * (x < 0 || x > width ? -1 : 1);
      const below = (pixel[1] - white / 2) * (y < 0 || y > height ? -greenDown : greenDown);
      const turnedX = ax * right + ay * below;
      const turnedY = bx * right + by * below;
      const keep = Math.sqrt((right * right + below * below) / (turnedX * turnedX + turnedY * turnedY)) || 0;
      pixel[0] = Math.min(white, Math.max(0, white / 2 + keep * turnedX));
      pixel[1] = Math.min(white, Math.max(0, white / 2 + keep * turnedY * greenDown));
    }
    sampler.store(samples, at);
  }
}

/** Whether a pixel covers a long, slanted strip of the source, which one upright filter would blur sideways. */
function isAnisotropic(uprightArea: number, ax: number, ay: number, bx: number, by: number): boolean {
  return uprightArea * uprightArea > 4 * Math.max(1, ax * ax + ay * ay) * Math.max(1, bx * bx + by * by);
}

/** Anisotropic filtering: covers such a strip with a row of small filters, weighted by a tent. */
function addAnisotropic(sampler: BicubicSampler, source: Raster, x: number, y: number, ...steps: number[]): void {
  const [ax, ay, bx, by] = steps;
  const a = Math.sqrt(ax * ax + ay * ay);
  const b = Math.sqrt(bx * bx + by * by);
  const breadth = Math.max(1, Math.min(a, b));
  const count = Math.max(a, b) / breadth;
  const [stepX, stepY] = a > b ? [ax / count, ay / count] : [bx / count, by / count];
  for (let i = -Math.floor(count); i <= count; i++) {
    const tapWeight = 1 - Math.abs(i) / count;
    sampler.add(
      mirrorPosition(x + i * stepX, source.width),
      mirrorPosition(y + i * stepY, source.height),
      breadth,
      breadth,
      tapWeight,
    );
  }
}
