import { z } from 'zod';
import { wholeOf, type Box, type Margins, type Size } from '../../numeric/box';
import { convertFormat } from '../../image/colour';
import type { HealTask } from '../../engines/heal-task';
import { checkSize } from '../../image/limits';
import { createMask, firstMarked, MARKED, maskBounds, type Mask } from '../../image/mask';
import { changeAllMaps, type Picture } from '../../image/picture';
import { createRaster, paste, type Raster } from '../../image/raster';
import { erasedPixels, hiddenPixels } from '../../image/transparency';
import { InputError } from '../../runtime/errors';
import { field, paletteField } from '../fields';
import type { Inputs, Ports } from '../operation';

export const healInputs = {
  photo: { kind: 'picture', title: 'Photo', description: 'The picture to heal.' },
  mask: {
    kind: 'mask',
    over: ['photo'],
    title: 'Mask',
    description: "White, or paint on transparency, marks the hole. Without it, the photo's transparent pixels do.",
  },
  source: {
    kind: 'picture',
    optional: true,
    title: 'Copy from',
    description: 'Another picture to take the fill from.',
  },
  sampleMask: {
    kind: 'mask',
    over: ['source', 'photo'],
    mayCoverMost: true,
    title: 'Sample area',
    description: 'White marks what the fill may copy from.',
  },
  avoidMask: {
    kind: 'mask',
    over: ['source', 'photo'],
    title: 'Not this',
    description: 'White marks what the fill must never copy.',
  },
} as const satisfies Ports;

const margin = z.int().min(0).max(8192);

/** Whether opposite edges of the picture join. */
export const borderSchema = z.enum(['reflect', 'wrap', 'horizontal', 'vertical']).default('reflect');

/** The parameters that every heal engine has. */
export const healFields = {
  palette: paletteField,
  extend: field(
    z
      .strictObject({ left: margin, top: margin, right: margin, bottom: margin })
      .default({ left: 0, top: 0, right: 0, bottom: 0 }),
    {
      title: 'Extend canvas',
      description: 'Pixels to add on each side, filled like a hole.',
      unit: 'px',
      control: 'margins',
    },
  ),
};

/** Settles what is to be filled and from where. `frame` is where the photo lies on the extended canvas. */
export function prepareHeal(inputs: Inputs<typeof healInputs>, extend: Margins): { task: HealTask; frame: Box } {
  const frame = { ...wholeOf(inputs.photo), x: extend.left, y: extend.top };
  const size = {
    width: frame.x + frame.width + extend.right,
    height: frame.y + frame.height + extend.bottom,
  };
  checkSize(size, 'The extended picture');
  const extended = size.width > frame.width || size.height > frame.height;
  const place = <R extends Raster>(raster: R, outside: number) =>
    extended ? onCanvas(raster, size, frame, outside) : raster;

  // Extending a cut-out keeps it a cut-out: transparency is the hole only when nothing else is asked for.
  const erased = inputs.mask || extended ? undefined : erasedPixels(inputs.photo);
  const hole = place(inputs.mask ?? erased ?? createMask(inputs.photo), MARKED);
  const bounds = maskBounds(hole);
  if (!bounds) {
    throw new InputError(
      inputs.mask
        ? 'The mask is empty, so there is nothing to heal. Mark the hole in white, or invert the mask.'
        : 'There is nothing to heal. Mark what should go with a mask: without one, only transparent pixels are filled.',
    );
  }

  const photo = changeAllMaps(inputs.photo, (raster) => place(raster, 0));
  const transparent = erased ? undefined : hiddenPixels(inputs.photo);
  const hidden = transparent && place(transparent, 0);
  const source = inputs.source && likePhoto(inputs.source, photo);
  const sampleMask =
    inputs.sampleMask && firstMarked(inputs.sampleMask.samples, 0) >= 0 ? inputs.sampleMask : undefined;
  if (inputs.sampleMask && !sampleMask) {
    throw new InputError('The sample mask is empty, so there is nothing to copy from. Mark the area in white.');
  }

  const { avoidMask } = inputs;
  let allowed: Mask | undefined;
  if (inputs.source) allowed = allowedPixels(inputs.source, sampleMask, [hiddenPixels(inputs.source), avoidMask]);
  else if (sampleMask || hidden || avoidMask) {
    allowed = allowedPixels(photo, sampleMask && place(sampleMask, 0), [
      hole,
      hidden,
      avoidMask && place(avoidMask, 0),
    ]);
  }

  if (!source && !hole.samples.includes(0)) {
    throw new InputError(
      'The hole covers the whole photo, so there is nothing to copy from. Leave some of it unmasked.',
    );
  }
  if (allowed && firstMarked(allowed.samples, 0) < 0) {
    if (avoidMask)
      throw new InputError('All that could be copied is marked "Not this" (the avoid mask). Mark less of it.');
    throw new InputError(
      sampleMask
        ? 'All of the sample area is masked or transparent, so there is nothing to copy from. Mark another area.'
        : 'All that could be copied is transparent. Leave some visible pixels unmasked, or copy from another picture.',
    );
  }
  return { task: { photo, hole, bounds, hidden, source, allowed }, frame };
}

function onCanvas<R extends Raster>(raster: R, size: Size, frame: Box, outside: number): R {
  const canvas = createRaster(size, raster);
  if (outside !== 0) canvas.samples.fill(outside);
  paste(canvas, raster, frame);
  return canvas as R;
}

/** The photo decides the result's format and maps, so the source gives way. */
function likePhoto(source: Picture, photo: Picture): Picture {
  const missing = Object.keys(photo.maps ?? {}).filter((role) => !source.maps?.[role]);
  if (missing.length > 0) {
    throw new InputError(`The picture to copy from has no ${missing.join(' or ')} map. Choose a material that has.`);
  }
  return changeAllMaps(source, (raster, role) => convertFormat(raster, photo.maps?.[role ?? ''] ?? photo));
}

function allowedPixels(size: Size, chosen: Mask | undefined, excluded: (Mask | undefined)[]): Mask | undefined {
  const masks = excluded.filter((mask) => mask !== undefined);
  if (masks.length === 0) return chosen;
  const allowed = createMask(size);
  if (chosen) allowed.samples.set(chosen.samples);
  else allowed.samples.fill(MARKED);
  for (const { samples } of masks) for (let i = 0; i < samples.length; i++) if (samples[i]) allowed.samples[i] = 0;
  return allowed;
}
