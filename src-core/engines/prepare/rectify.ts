// Perspective rectification. The four corners give a homography (homography.ts), and each pixel of the result is mapped
// back through it and filtered over its footprint in the photo (rectify-warp.kernel.ts).
import { formatSize, type Point, type Size } from '../../numeric/box';
import { MAX_SIDE } from '../../image/limits';
import { withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import { ringingLimits } from '../../numeric/ringing';
import { UsageError } from '../../runtime/errors';
import { subtask, type Work } from '../../runtime/work';
import { cornerCrossProducts } from '../../numeric/matrix3';
import { homographyOf, aspectRatioOf } from './homography';
import warp from './rectify-warp.kernel';

/**
 * Stretches the outline between four corners over a rectangle. A corner is a point, not a pixel: the picture's own
 * run from (0, 0) to (width, height). Corners given anticlockwise mirror it.
 */
export async function rectify(picture: Picture, chosen: Point[] | undefined, asked: Size | undefined, work: Work) {
  const corners = chosen ?? cornersOf(picture);
  checkCorners(corners, picture);
  const size = asked ?? naturalSize(corners, picture);
  const homography = homographyOf(corners);
  const maps = Object.entries(picture.maps ?? {});
  const straighten = async (source: Raster, role: string | undefined, index: number) => {
    const target = createRaster(size, source);
    const mapWork = subtask(work, index / (maps.length + 1), (index + 1) / (maps.length + 1));
    const job = { source, target, role, homography, limits: ringingLimits(source) };
    await work.parallelFor(warp, job, size.height, { onProgress: mapWork.progress });
    return target;
  };
  const lead = await straighten(picture, picture.role, 0);
  const done: [string, Raster][] = [];
  for (const [role, map] of maps) done.push([role, await straighten(map, role, done.length + 1)]);
  return {
    straightened: withMaps(lead, done, picture.role),
    leavesPicture: corners.some((corner) => isOutside(corner, picture, 0)),
  };
}

function cornersOf({ width, height }: Size): Point[] {
  return [
    { x: 0, y: 0 },
    { x: width, y: 0 },
    { x: width, y: height },
    { x: 0, y: height },
  ];
}

/** `margin` is in picture sizes. */
function isOutside({ x, y }: Point, { width, height }: Size, margin: number): boolean {
  return Math.max(Math.abs(x / width - 0.5), Math.abs(y / height - 0.5)) > 0.5 + margin;
}

function checkCorners(corners: Point[], picture: Size): void {
  const far = corners.find((corner) => isOutside(corner, picture, 1));
  if (far) {
    throw new UsageError(
      `The corner at ${far.x},${far.y} is far outside the ${formatSize(picture)} picture. Move it closer.`,
    );
  }
  const crosses = cornerCrossProducts(corners);
  if (crosses.every((cross) => cross >= 1) || crosses.every((cross) => cross <= -1)) return;
  throw new UsageError(
    'The corners cross, bend inwards or lie in a line, so they cannot be those of a rectangle. ' +
      'Give them in the order top left, top right, bottom right, bottom left.',
  );
}

/** The true proportions, with as many pixels as the outline holds. */
function naturalSize(corners: Point[], picture: Size): Size {
  const crosses = cornerCrossProducts(corners);
  const area = Math.min(Math.abs(crosses[0] + crosses[2]) / 2, picture.width * picture.height);
  const aspect = aspectRatioOf(homographyOf(corners), picture);
  const side = (square: number) => Math.min(MAX_SIDE, Math.max(1, Math.round(Math.sqrt(square))));
  return { width: side(area * aspect), height: side(area / aspect) };
}
