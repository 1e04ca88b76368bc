import { z } from 'zod';
import type { Point } from '../../numeric/box';
import { field } from '../fields';
import { defineOperation } from '../operation';
import { placeFields, point } from './place';
import { borderSchema, healFields, healInputs, prepareHeal } from './task';
import { healTraits } from './traits';

const FRINGE_NOTICE = 'The mask cuts through a soft edge, so a faint outline stays around the fill.';

export const healPatch = defineOperation({
  id: 'heal.patch',
  title: 'Patches',
  summary: 'Fills the hole with pieces of the picture, so that edges, planks and bricks carry on through it.',
  inputs: healInputs,
  ...healTraits,
  parameters: z.strictObject({
    quality: field(z.enum(['draft', 'good', 'best']).default('good'), {
      title: 'Quality',
      description: 'How long to look for pieces that fit. Best helps most with large holes across edges and patterns.',
      labels: { draft: 'Draft', good: 'Good', best: 'Best' },
    }),
    border: field(borderSchema, {
      title: 'Picture edges',
      description:
        'Wrap carries the fill across to the opposite edge, for a texture that tiles. A panorama wraps only across.',
      labels: { reflect: 'Separate', wrap: 'Wrap', horizontal: 'Wrap across', vertical: 'Wrap down' },
      advanced: true,
    }),
    ...placeFields,
    lines: field(z.array(z.array(point).min(2).max(1024)).max(256).default([]), {
      title: 'Lines',
      description:
        'An edge runs through these pixels, straight from each to the next. The fill follows it, and looks for no others.',
      unit: 'px',
      control: 'lines',
    }),
    plane: field(z.array(point).length(4).optional(), {
      title: 'Perspective',
      description: 'The corners of a rectangle on the surface: top left, top right, bottom right, bottom left.',
      whenUnset: 'Auto',
      unit: 'px',
      control: 'corners',
    }),
    ...healFields,
  }),
  async run(inputs, { extend, quality, border, from, lines, plane, ...copy }, { seed, work }) {
    const { task, frame } = prepareHeal(inputs, extend);
    const { heal } = await import('../../engines/patchmatch');
    // Settings count from the photo, and the engine from the extended canvas. A line's points name pixels, so their centres.
    const moved = (points: Point[], by: number, sign = 1) =>
      points.map(({ x, y }) => ({ x: x + sign * (frame.x + by), y: y + sign * (frame.y + by) }));
    const settings = {
      quality,
      border,
      from: from && {
        offset: inputs.source ? { x: from.x - frame.x, y: from.y - frame.y } : from,
        rotation: copy.fromRotation,
        scale: copy.fromScale,
        mirror: copy.fromMirror,
        snaps: copy.fromSnap,
      },
      lines: lines.map((line) => moved(line, 0.5)),
      plane: plane && moved(plane, 0),
    };
    const { collage, findings, fringe } = await heal(task, settings, seed, work);
    const { sourceBox } = findings;
    return {
      drawing: collage,
      frame,
      findings: {
        lines: findings.lines.map((line) => moved(line, 0.5, -1)),
        planes: findings.planes.map((corners) => moved(corners, 0, -1)),
        sourceBox: sourceBox && !inputs.source ? { ...sourceBox, ...moved([sourceBox], 0, -1)[0] } : sourceBox,
      },
      notices: fringe > 0 ? [`${FRINGE_NOTICE} Make the mask ${fringe + 1} pixels wider.`] : [],
    };
  },
});
