import { z } from 'zod';
import type { CloneTask } from '../../engines/clone';
import { wholeOf } from '../../numeric/box';
import { maskBounds } from '../../image/mask';
import { InputError } from '../../runtime/errors';
import { field } from '../fields';
import { placeFields } from '../heal/place';
import { borderSchema } from '../heal/task';
import { healTraits } from '../heal/traits';
import { fillOnlyIn } from '../heal/fill-only';
import { defineOperation, type Operation, type Ports } from '../operation';

const inputs = {
  photo: { kind: 'picture', title: 'Photo', description: 'The picture to retouch.' },
  mask: {
    kind: 'mask',
    over: ['photo'],
    title: 'Mask',
    description: 'White, or paint on transparency, marks where the copy goes.',
  },
} as const satisfies Ports;

const fraction = z.number().min(0).max(1);

const parameters = z.strictObject({
  ...placeFields,
  from: field(placeFields.from, {
    title: 'Copy from place',
    description: 'Copies the place that many pixels right and down.',
    whenUnset: 'None',
    unit: 'px',
    control: 'offset',
  }),
  hardness: field(fraction.default(0.6), {
    title: 'Hardness',
    description: 'How abruptly the copy ends at the edge of the stroke.',
    ends: ['Soft', 'Hard'],
    step: 0.01,
  }),
  opacity: field(fraction.default(1), {
    title: 'Opacity',
    description: 'Below 1, the photo shows through the copy.',
    step: 0.01,
  }),
  brushSize: field(z.number().min(1).max(2000).optional(), {
    title: 'Brush width',
    description:
      'A soft edge fades over up to half of this. Auto takes the widest part of the mask, or 24 for a patch.',
    whenUnset: 'Auto',
    unit: 'px',
    step: 1,
    logarithmic: true,
    advanced: true,
  }),
  border: field(borderSchema, {
    title: 'Picture edges',
    description: 'Wrap copies across to the opposite edge, for a texture that tiles.',
    labels: { reflect: 'Separate', wrap: 'Wrap', horizontal: 'Wrap across', vertical: 'Wrap down' },
    advanced: true,
  }),
});

type Manner = Pick<CloneTask, 'blends' | 'trims' | 'brushSize'>;

function defineBrush(about: Pick<Operation, 'id' | 'title' | 'summary'>, manner: Manner) {
  return defineOperation({
    ...about,
    inputs,
    parameters,
    ignoresSeed: true,
    editsInPlace: true,
    keepsTiling: () => true,
    canHide: () => true,
    joinedEdges: healTraits.joinedEdges,
    isolateFill: (result, { mask }) => (mask ? fillOnlyIn(result, mask) : result),
    async run({ photo, mask }, settings, { work }) {
      const bounds = mask && maskBounds(mask);
      if (!bounds) throw new InputError('There is nowhere to copy to. Mark the place in white with a mask.');
      const { from, fromRotation: rotation, fromScale: scale, fromMirror: mirror, fromSnap: snaps } = settings;
      if (!from) throw new InputError('There is no place to copy from. Choose one, or give --from DX,DY.');
      const { cloneInto } = await import('../../engines/clone');
      const place = { offset: from, rotation, scale, mirror, snaps };
      const task = {
        ...settings,
        photo,
        mask,
        bounds,
        place,
        joined: healTraits.joinedEdges(settings),
        ...manner,
        brushSize: settings.brushSize ?? manner.brushSize,
      };
      const { collage, copiedPixels } = cloneInto(task, work);
      const notices =
        copiedPixels > 0 ? [] : ['Nothing was copied: the source is outside the picture, or transparent.'];
      return { drawing: collage, frame: wholeOf(photo), notices };
    },
  });
}

export const cloneHeal = defineBrush(
  {
    id: 'clone.heal',
    title: 'Healing brush',
    summary: 'Copies texture from the source, and gives it the colour and light around the stroke.',
  },
  { blends: true, trims: false },
);

export const cloneStamp = defineBrush(
  { id: 'clone.stamp', title: 'Clone stamp', summary: 'Copies the source exactly as it is.' },
  { blends: false, trims: false },
);

export const clonePatch = defineBrush(
  {
    id: 'clone.patch',
    title: 'Patch',
    summary:
      'Blends a copy of a good part over a bad one. Near the edge of the mask it joins where the two agree best.',
  },
  // Its seam is well placed, and a wide fade would only show both sides at once.
  { blends: true, trims: true, brushSize: 24 },
);
