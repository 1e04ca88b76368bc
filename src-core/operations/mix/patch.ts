import { z } from 'zod';
import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import type { MixPlan, Mixture } from '../../engines/clumps';
import { field, resultSize, strokesSchema, tileField, type Strokes } from '../fields';
import { wrapOf } from '../grow/task';
import { defineOperation } from '../operation';
import { checkLists, layerFields, offerToFit, perTexture, POSE_PARAMETERS, treatmentsOf } from './layers';
import { mixFields, mixInputs, sharesFigure, sharesOf } from './task';
import { mixTraits } from './traits';

const parameters = z.strictObject({
  ...mixFields,
  tile: tileField,
  clumpSize: field(z.number().min(8).max(4096).optional(), {
    title: 'Clump size',
    description: 'How wide the patches of each texture are.',
    unit: 'px',
    whenUnset: 'Auto',
    step: 1,
    logarithmic: true,
  }),
  transition: field(z.number().min(0).max(1).optional(), {
    title: 'Transition',
    description:
      'How widely one texture thins out into another, in tufts and grains. Auto is wide between loose textures such as ' +
      'sand and grass, and narrower on masonry.',
    whenUnset: 'Auto',
    ends: ['Crisp', 'Wide'],
    step: 0.01,
  }),
  keepWhole: field(z.boolean().optional(), {
    title: 'Whole stones',
    description:
      'Runs the borders along joints, so that a brick or stone is there or not. Auto does so where masonry meets masonry or rock.',
    whenUnset: 'Auto',
  }),
  relief: field(z.number().min(0).max(1).default(0.5), {
    title: 'Follow relief',
    description:
      'How far each texture creeps into the joints and hollows of the others. Relief comes from a height map, or ' +
      'else from brightness.',
    term: 'height blending',
    ends: ['Clumps', 'Joints'],
    step: 0.01,
  }),
  roughness: field(z.number().min(0).max(1).default(0.5), {
    title: 'Edge roughness',
    description: 'How ragged the outlines of the clumps are.',
    ends: ['Round', 'Ragged'],
    step: 0.01,
  }),
  shadow: field(z.number().min(0).max(1).optional(), {
    title: 'Contact shadow',
    description:
      'Darkens the crease where two textures meet. Auto does so in plain 8-bit pictures, and in a material only ' +
      'in its occlusion map.',
    term: 'ambient occlusion',
    whenUnset: 'Auto',
    ends: ['None', 'Deep'],
    step: 0.01,
    advanced: true,
  }),
  softness: field(z.number().min(0).max(8).optional(), {
    title: 'Edge softness',
    whenUnset: 'Auto',
    description: 'The width of the border between two textures. At 0, no pixel blends two of them.',
    unit: 'px',
    step: 0.1,
    advanced: true,
  }),
  stackHeights: field(z.boolean().default(true), {
    title: 'Stack heights',
    description:
      'Lays each texture on or in the one that it covers, in the height and normal maps. Without it, each keeps its own heights.',
    advanced: true,
  }),
  bevel: field(z.number().min(0).max(16).default(0), {
    title: 'Height bevel',
    description: "Joins the textures' own heights by a slope of this width, instead of stacking them.",
    unit: 'px',
    step: 1,
    advanced: true,
  }),
  stretch: field(z.number().min(1).max(8).default(1), {
    title: 'Stretch',
    description: 'How many times longer than wide the clumps are. Raise it for streaks and strata.',
    step: 0.1,
    logarithmic: true,
    advanced: true,
  }),
  direction: field(z.number().min(-180).max(180).default(0), {
    title: 'Direction',
    description: 'Where stretched clumps point, clockwise from horizontal.',
    unit: '°',
    step: 1,
    advanced: true,
  }),
  ...layerFields,
  depths: field(perTexture(-2, 2), {
    title: 'Relief depth',
    description:
      "How deep each texture's relief is. At 0 it is flat, and below 0 its heights and hollows change places.",
    control: 'perPicture',
    each: 1,
    step: 0.05,
    advanced: true,
  }),
  heightOffsets: field(perTexture(-1, 1), {
    title: 'Height offset',
    description: 'Raises or sinks each texture in the height map, whose whole range is 1.',
    control: 'perPicture',
    each: 0,
    step: 0.01,
    advanced: true,
  }),
  guideStrength: field(z.number().min(0).max(1).default(0.8), {
    title: 'Follow guide',
    description: 'How closely the textures keep to the guide, if there is one.',
    ends: ['Loosely', 'Closely'],
    step: 0.01,
    advanced: true,
  }),
  strokes: field(strokesSchema.default([]), {
    title: 'Paint',
    description:
      'Brush strokes that say where a texture must go. The rest adjusts to keep the ratios, unless paint adds to the mix.',
    control: 'strokes',
  }),
  brushSoftness: field(z.number().min(0).max(1).default(0), {
    title: 'Brush softness',
    description: "How far the material may move the outline of the paint, as a part of the brush's radius.",
    ends: ['Hard', 'Soft'],
    step: 0.01,
    advanced: true,
  }),
  paintAdds: field(z.boolean().default(false), {
    title: 'Paint adds to the mix',
    description: 'Paint comes on top of the mix, and the ratios hold for the rest. Otherwise it uses up its share.',
    advanced: true,
  }),
});

/** The layers depend on these, and a palette is applied after the drawing. The window draws any other by itself. */
const NOT_LIVE = ['size', 'tile', 'regrow', 'palette', ...POSE_PARAMETERS];

export const mixPatch = defineOperation({
  id: 'mix.patch',
  title: 'Clumps',
  summary: 'Lays the textures in clumps whose borders follow the material, as moss creeps between stones.',
  inputs: {
    ...mixInputs,
    guide: {
      kind: 'picture',
      optional: true,
      readsValues: true,
      title: 'Guide',
      description:
        'A grey pattern, stretched over the result. The first texture goes where it is dark, the last where light.',
    },
  },
  ...mixTraits,
  liveParameters: Object.keys(parameters.shape).filter((name) => !NOT_LIVE.includes(name)),
  parameters,
  async run({ textures, guide }, settings, { seed, work }) {
    const subject = { textures: textures.map(outlineOf), hasGuide: guide !== undefined, seed };
    const plan = clumpsPlanOf(settings, subject);
    const { clumpSize } = plan;
    const shares = plan.ingredients.map(({ share }) => share);
    const { mixClumps } = await import('../../engines/clumps');
    const mixture = await mixClumps(textures, guide, plan, work);
    return {
      drawing: mixture.collage,
      auto: { clumpSize, ...mixture.chosen },
      liveState: { ...mixture.stack, subject },
      figures: [sharesFigure(mixture.shares)],
      notices: [
        ...strayPaint(settings.strokes, textures.length),
        ...(settings.paintAdds ? [] : excessPaint(mixture, shares)),
        ...(settings.keepWhole && !mixture.keepsWhole
          ? ['No joints were found in these textures, so there are no stones to keep whole.']
          : []),
        ...offerToFit(mixture.layers, settings.fit),
      ],
    };
  },
});

interface Outline extends Size {
  /** A plain picture is shown unlit, so its shadows must be baked in. Anything else may be data, or is lit later. */
  isPlain: boolean;
}

/** All that a plan depends on, beside the settings. */
export interface Subject {
  textures: Outline[];
  hasGuide: boolean;
  seed: number;
}

export function clumpsPlanOf(
  { ratios, tile, depths, relief, ...settings }: z.output<typeof parameters>,
  { textures, hasGuide, seed }: Subject,
): MixPlan {
  const shares = sharesOf(ratios, textures.length);
  checkLists({ depths }, textures.length);
  const size = resultSize(settings.size, textures[0]);
  const ingredients = treatmentsOf(textures.length, settings).map((treatment, k) => ({
    ...treatment,
    share: shares[k],
    relief: relief * (depths[k] ?? 1),
  }));
  const wrap = wrapOf(tile);
  const clumpSize = settings.clumpSize ?? fittingClumpSize(size, textures, tile !== 'none');
  const shadesColour = settings.shadow !== undefined || textures.every(({ isPlain }) => isPlain);
  const stackHeights = settings.stackHeights && settings.bevel === 0;
  const strokes = settings.strokes
    .filter(({ texture }) => texture <= textures.length)
    .map((stroke) => ({ ...stroke, softness: settings.brushSoftness }));
  return { ...settings, ingredients, size, wrap, seed, clumpSize, shadesColour, stackHeights, strokes, hasGuide };
}

/**
 * Several clumps fit across the result, but they do not outgrow the features of the textures. A tile gets more, as a
 * large clump is a landmark that gives its repeats away.
 */
function fittingClumpSize(size: Size, textures: Size[], tiles: boolean): number {
  const sideOf = ({ width, height }: Size) => Math.sqrt(width * height);
  return Math.min(sideOf(size) / (tiles ? 8 : 4), Math.max(...textures.map(sideOf)) / 2.5);
}

function outlineOf({ width, height, depth, role, maps }: Picture): Outline {
  return { width, height, isPlain: depth === 8 && !role && !maps };
}

function strayPaint(strokes: Strokes, textureCount: number): string[] {
  const stray = new Set(strokes.map(({ texture }) => texture).filter((texture) => texture > textureCount));
  return [...stray].map((texture) => `The strokes of texture ${texture} are left out, as the mix has ${textureCount}.`);
}

function excessPaint({ paintedShares }: Mixture, shares: number[]): string[] {
  return paintedShares.flatMap((painted, k) =>
    painted > shares[k] + 0.001
      ? `Texture ${k + 1} is painted over ${Number((100 * painted).toFixed(1))}% of the result, which is more than ` +
        'its ratio allows. Erase some of the paint, or raise the ratio.'
      : [],
  );
}
