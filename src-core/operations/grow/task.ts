import type { z } from 'zod';
import { formatSize, intersect, wholeOf, type Box } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { changeAllMaps, type Picture } from '../../image/picture';
import { crop } from '../../image/raster';
import { UsageError } from '../../runtime/errors';
import { boxSchema, field, paletteField, sizeField, type tileField } from '../fields';
import type { Ports } from '../operation';

export const growInputs = {
  samples: { kind: 'pictures', min: 1, max: 8, title: 'Samples', description: 'One or more samples of one texture.' },
} as const satisfies Ports;

/** The parameters that every grow engine has. `resultSize` gives the size when it is unset. */
export const growFields = {
  size: sizeField,
  region: field(boxSchema.optional(), {
    title: 'Part to use',
    description: 'The part of the first sample to grow from.',
    whenUnset: 'All of it',
    unit: 'px',
    control: 'region',
  }),
  palette: paletteField,
};

/** The samples, with the first cut down to the chosen part. */
export function chosenSamples([first, ...others]: Picture[], region: Box | undefined): Picture[] {
  return [region ? cutOut(first, region) : first, ...others];
}

/** The part of `region` that lies inside the picture. */
export function cutOut(picture: Picture, region: Box): Picture {
  const box = intersect(region, wholeOf(picture));
  if (!box) {
    throw new UsageError(
      `The region starts at ${region.x},${region.y}, outside the ${formatSize(picture)} picture. Choose one inside it.`,
    );
  }
  const key = picture.key && `${picture.key} ${box.x},${box.y},${formatSize(box)}`;
  return { ...changeAllMaps(picture, (raster) => crop(raster, box)), key };
}

/** The axes along which a result wraps, for a value of `tileField`. */
export function wrapOf(tile: z.output<typeof tileField>): Wrap {
  return { x: tile === 'both' || tile === 'horizontal', y: tile === 'both' || tile === 'vertical' };
}
