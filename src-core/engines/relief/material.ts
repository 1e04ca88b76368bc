// Estimates a material's maps from its colour.
//
// 1. A mix of channels is chosen to stand for height, by which of them shows a network of joints (heights.ts).
// 2. A reduced copy of that is split into a base layer and grain. The base is flattened and rounded (shape.ts).
// 3. The height map is the base, upsampled, plus some of the full-size grain (material-height.kernel.ts).
// 4. Normals come from its gradient, and occlusion and roughness from a cavity map (material-maps.kernel.ts).
import { holdsColour } from '../../image/materials';
import { isNormalMap, withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import { measureTones, wrapOfEdges, type Edges } from '../prepare';
import { InputError } from '../../runtime/errors';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { bandCount } from './bands';
import { BRIGHTNESS, findHeightSource, readPlane, negated } from './heights';
import drawHeight from './material-height.kernel';
import drawMaps from './material-maps.kernel';
import { cavitiesOf, baseLayerOf } from './shape';
import { featureSize } from './structure';

interface HeightSettings {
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

/** A larger picture is reduced to these mean sides, to be measured and to be shaped. Its grain is read at full size. */
const MEASURED_SIDE = 600;
const SHAPED_SIDE = 1100;
/** From black to white in the height map at full bumpiness, in radii of a feature. */
const MAX_HEIGHT_SCALE = 5;

/** The picture with those of a height, normal, occlusion and roughness map that it lacks. */
export async function completeMaterial(picture: Picture, settings: MaterialSettings, work: Work): Promise<Picture> {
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
  return withMaps(picture, [...Object.entries(picture.maps ?? {}), ...lacking], role);
}

/** Steps 1 to 3, and the cavity map. `featureRadius` is in pixels. */
async function surfaceOf(picture: Picture, settings: HeightSettings, work: Work) {
  const { checkpoint } = work;
  const pixels = picture.width * picture.height;
  const measureFactor = Math.ceil(Math.sqrt(pixels) / MEASURED_SIDE);
  const shapeFactor = Math.ceil(Math.sqrt(pixels) / SHAPED_SIDE);
  const wrap = await wrapOfEdges(settings.edges, picture, () => measureTones(picture, subtask(work, 0, 0.1)));
  const source = findHeightSource(picture, measureFactor, checkpoint);
  const featureRadius = settings.featureSize
    ? settings.featureSize / 2
    : featureSize(source.small, checkpoint) * measureFactor;
  const radiusInCells = featureRadius / shapeFactor;
  work.progress(0.3);

  const height = source.isMap ? withMaps(source.raster, []) : createRaster(picture, { channels: 1, depth: 16 });
  if (!source.isMap) {
    const weights = { auto: source.weights, dark: BRIGHTNESS, light: negated(BRIGHTNESS) }[settings.hollows];
    const base = baseLayerOf(
      readPlane(picture, weights, shapeFactor, checkpoint, 'even'),
      radiusInCells,
      wrap,
      checkpoint,
    );
    const job = { source: withMaps(picture, []), weights, ...base, grain: settings.grain, wrap, height };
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

function servesAs(had: string | undefined, role: string): boolean {
  if (isNormalMap(role)) return isNormalMap(had);
  return had === role || (had === 'orm' && role !== 'height') || (had === 'gloss' && role === 'roughness');
}
