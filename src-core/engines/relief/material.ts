import { holdsColour } from '../../image/materials';
import { isNormalMap, withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import { measureCells, wrapOfEdges, type Edges } from '../prepare';
import { InputError } from '../../runtime/errors';
import { memoKey, subtask, type Work } from '../../runtime/work';
import { bandsOf } from './bands';
import { BRIGHTNESS, heightsOf, opposite } from './heights';
import drawHeight from './material-height.kernel';
import drawMaps from './material-maps.kernel';
import { cavitiesOf, reduced, shapeOf } from './shape';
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

/** A larger picture is reduced: to be measured, and to be shaped. Its grain is read at full size. */
const MEASURED_SIDE = 600;
const SHAPED_SIDE = 1100;
/** From black to white in the height map at full bumpiness, in radii of a feature. */
const DEEPEST = 5;

/** The picture with those of a height, normal, occlusion and roughness map that it lacks. */
export async function completeMaterial(picture: Picture, settings: MaterialSettings, work: Work): Promise<Picture> {
  const { role } = picture;
  if (!holdsColour(role) && role !== 'height') {
    throw new InputError(`This is a ${role} map. Maps can be made from a picture of the surface, or from its heights.`);
  }
  const { bumpiness, roughness: matt, normals, ...shaping } = settings;
  const make = () => surfaceOf(picture, shaping, subtask(work, 0, 0.7));
  const { size, ...surface } = await work.memoize(memoKey([picture], 'surface', shaping), make);
  const [normal, ao, roughness] = ([3, 1, 1] as const).map((channels) => createRaster(picture, { channels, depth: 8 }));
  const greenIsUp = normals === 'opengl';
  const job = { ...surface, depth: DEEPEST * bumpiness * size, bumpiness, matt, greenIsUp, normal, ao, roughness };
  await work.parallelFor(drawMaps, job, bandsOf(picture), { cost: picture.width * picture.height });

  const made = { height: surface.height, [greenIsUp ? 'normal' : 'normal-dx']: normal, ao, roughness };
  const had = [role, ...Object.keys(picture.maps ?? {})];
  const lacking = Object.entries<Raster>(made).filter(([name]) => !had.some((other) => servesAs(other, name)));
  return withMaps(picture, [...Object.entries(picture.maps ?? {}), ...lacking], role);
}

/** `size` is the radius of a feature in pixels. */
async function surfaceOf(picture: Picture, settings: HeightSettings, work: Work) {
  const { checkpoint } = work;
  const pixels = picture.width * picture.height;
  const [measured, shaped] = [MEASURED_SIDE, SHAPED_SIDE].map((side) => Math.ceil(Math.sqrt(pixels) / side));
  const wrap = await wrapOfEdges(settings.edges, picture, () => measureCells(picture, subtask(work, 0, 0.1)));
  const guess = heightsOf(picture, measured, checkpoint);
  const size = settings.featureSize ? settings.featureSize / 2 : featureSize(guess.small, checkpoint) * measured;
  work.progress(0.3);

  const height = guess.isMap ? withMaps(guess.raster, []) : createRaster(picture, { channels: 1, depth: 16 });
  if (!guess.isMap) {
    const recipe = { auto: guess.recipe, dark: BRIGHTNESS, light: opposite(BRIGHTNESS) }[settings.hollows];
    const shape = shapeOf(reduced(picture, recipe, shaped, checkpoint), size / shaped, wrap, checkpoint);
    const job = { source: withMaps(picture, []), recipe, ...shape, grain: settings.grain, wrap, height };
    await work.parallelFor(drawHeight, job, bandsOf(picture), { cost: pixels });
  }
  work.progress(0.8);

  // A map of depths is read upside down.
  const upwards = guess.isMap ? guess.recipe : BRIGHTNESS;
  const cavities = cavitiesOf(reduced(height, upwards, shaped, checkpoint), size / shaped, wrap, checkpoint);
  return { height, upwards, cavities, wrap, size };
}

function servesAs(had: string | undefined, role: string): boolean {
  if (isNormalMap(role)) return isNormalMap(had);
  return had === role || (had === 'orm' && role !== 'height') || (had === 'gloss' && role === 'roughness');
}
