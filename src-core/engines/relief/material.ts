// Estimates a material's maps from its colour.
//
// 1. A mix of channels is chosen to stand for height, by which of them shows a network of joints (heights.ts).
//    The artist's marks overrule that (marks.ts).
// 2. Bricks or stones are looked for (stones.ts), and raised from their joints (masonry.ts).
// 3. A reduced copy is split into a base layer and grain. The base is rounded, and gives way to the stones (shape.ts).
// 4. The height map is the base, upsampled, plus some of the full-size grain less its noise (material-height.kernel.ts).
// 5. Normals come from its gradient, and occlusion and roughness from a cavity map (material-maps.kernel.ts).
import { holdsColour } from '../../image/materials';
import { isNormalMap, withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import { measureTones, wrapOfEdges, type Edges } from '../prepare';
import { InputError } from '../../runtime/errors';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { bandCount } from './bands';
import { BRIGHTNESS, findHeightSource, readPlane, negated } from './heights';
import { checkMarks, markedTones, type Marks } from './marks';
import { raiseStones } from './masonry';
import drawHeight from './material-height.kernel';
import drawMaps from './material-maps.kernel';
import { noiseLevel } from './noise';
import { cavitiesOf, baseLayerOf } from './shape';
import { findStones, searchFactor, stonesIn, type Stones } from './stones';
import { featureSize } from './structure';

interface HeightSettings extends Partial<Marks> {
  joints?: number;
  grain: number;
  featureSize?: number;
  hollows: 'auto' | 'dark' | 'light';
  edges: Edges;
}

interface MaterialSettings extends HeightSettings {
  bumpiness: number;
  roughness: number;
  normals: 'opengl' | 'directx';
}

/** A larger picture is reduced to this mean side to be shaped. Its grain is read at full size. */
const SHAPED_SIDE = 1100;
/** From black to white in the height map at full bumpiness, in radii of a feature. */
const MAX_HEIGHT_SCALE = 5;

/** The picture with those of a height, normal, occlusion and roughness map that it lacks. */
export async function completeMaterial(picture: Picture, settings: MaterialSettings, work: Work) {
  const { role } = picture;
  if (!holdsColour(role) && role !== 'height') {
    throw new InputError(`This is a ${role} map. Maps can be made from a picture of the surface, or from its heights.`);
  }
  const { bumpiness, roughness: meanRoughness, normals, ...shaping } = settings;
  const make = () => surfaceOf(picture, shaping, subtask(work, 0, 0.7));
  const { featureRadius, ...surface } = await work.memoize(memoKey([picture], 'surface', shaping), make);
  const [normal, ao, roughness] = ([3, 1, 1] as const).map((channels) => createRaster(picture, { channels, depth: 8 }));
  const greenIsUp = normals === 'opengl';
  const heightScale = MAX_HEIGHT_SCALE * bumpiness * featureRadius;
  const job = { ...surface, heightScale, bumpiness, meanRoughness, greenIsUp, normal, ao, roughness };
  await work.parallelFor(drawMaps, job, bandCount(picture), { cost: picture.width * picture.height });

  const made = { height: surface.height, [greenIsUp ? 'normal' : 'normal-dx']: normal, ao, roughness };
  const had = [role, ...Object.keys(picture.maps ?? {})];
  const lacking = Object.entries<Raster>(made).filter(([name]) => !had.some((other) => servesAs(other, name)));
  const material = withMaps(picture, [...Object.entries(picture.maps ?? {}), ...lacking], role);
  return { material, featureSize: 2 * featureRadius };
}

/** Steps 1 to 4, and the cavity map. `featureRadius` is in pixels. */
async function surfaceOf(picture: Picture, settings: HeightSettings, work: Work) {
  const { checkpoint } = work;
  const pixels = picture.width * picture.height;
  const measureFactor = searchFactor(picture);
  const shapeFactor = Math.ceil(Math.sqrt(pixels) / SHAPED_SIDE);
  const wrap = await wrapOfEdges(settings.edges, picture, () => measureTones(picture, subtask(work, 0, 0.1)));
  const source = findHeightSource(picture, measureFactor, checkpoint);
  const featureRadius = settings.featureSize
    ? settings.featureSize / 2
    : featureSize(source.small, checkpoint) * measureFactor;
  const radiusInCells = featureRadius / shapeFactor;
  work.progress(0.2);

  const height = source.isMap ? withMaps(source.raster, []) : createRaster(picture, { channels: 1, depth: 16 });
  if (!source.isMap) {
    const { hollows, low = [], high = [], joints } = settings;
    const marks = { low, high };
    checkMarks(picture, marks);
    const isMarked = low.length + high.length > 0;
    const weights = { auto: source.weights, dark: BRIGHTNESS, light: negated(BRIGHTNESS) }[hollows];
    const read = (factor: number) => readPlane(picture, weights, factor, checkpoint, 'even');
    const tonesAt = (factor: number) =>
      isMarked ? markedTones(picture, marks, factor, wrap, checkpoint) : read(factor);
    const search = () =>
      hollows === 'auto' && !isMarked
        ? findStones(picture, wrap, checkpoint)
        : stonesIn([tonesAt(measureFactor)], ['valleys'], wrap, checkpoint);
    const key = memoKey([picture], 'stones', hollows, marks, wrap);
    const { stones } = joints === 0 ? {} : await work.memoize(key, () => ({ stones: search() }));
    work.progress(0.6);

    const tones = tonesAt(shapeFactor);
    const shoulder = settings.featureSize && radiusInCells;
    const masonry = stones && {
      raised: raiseStones(stones, tones, shoulder, wrap, checkpoint),
      share: joints ?? trustIn(stones),
      contrast: stones.contrast,
    };
    const base = baseLayerOf(tones, isMarked ? read(shapeFactor) : tones, masonry, radiusInCells, wrap, checkpoint);
    const noise = noiseLevel(picture, weights);
    const job = { source: withMaps(picture, []), weights, ...base, noise, grain: settings.grain, wrap, height };
    await work.parallelFor(drawHeight, job, bandCount(picture), { cost: pixels });
  }
  work.progress(0.8);

  // A height map that has white as low is read negated.
  const heightWeights = source.isMap ? source.weights : BRIGHTNESS;
  const cavities = cavitiesOf(
    readPlane(height, heightWeights, shapeFactor, checkpoint, 'even'),
    radiusInCells,
    wrap,
    checkpoint,
  );
  return { height, heightWeights, cavities, wrap, featureRadius };
}

/** Doubtful joints are left alone: in wood or slate they would be cracks that are not there. */
function trustIn({ confidence }: Stones): number {
  return Math.max(0, 2 * confidence - 1);
}

function servesAs(had: string | undefined, role: string): boolean {
  if (isNormalMap(role)) return isNormalMap(had);
  return had === role || (had === 'orm' && role !== 'height') || (had === 'gloss' && role === 'roughness');
}
