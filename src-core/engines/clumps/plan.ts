// From a mix's settings to the numbers that draw it. No pixel is read here, so the window does this for every frame.
import { hash } from '../../numeric/random';
import type { EdgeEffects } from './edge-effects';
import type { LayersPlan, LayerTraits, Treatment } from './layers';
import type { ClumpShape } from './noise';
import type { Stroke } from './paint';
import { reliefWeights, UNIT, type PriorityPlan } from './priorities';
import { shadowsOf } from './shadows';
import { isSolid, stackingOrder } from './strata';

interface Ingredient extends Treatment {
  /** The shares sum to 1. */
  share: number;
  /** How strongly its relief decides. Below 0, hollows count as heights. */
  relief: number;
}

export interface MixPlan extends ClumpShape, LayersPlan {
  ingredients: Ingredient[];
  strokes: Stroke[];
  hasGuide: boolean;
  guideStrength: number;
  /** Without it, that is chosen from the transition. */
  softness?: number;
  bevel: number;
  /** From 0 to 1, how dark the creases between textures are. Without it, that is chosen from the transition. */
  shadow?: number;
  shadesColour: boolean;
  /** From 0 to 1, how widely one texture thins out into another. Without it, that is chosen from the textures. */
  transition?: number;
  /** Without it, stones are kept whole where two textures have them. */
  keepWhole?: boolean;
  stackHeights: boolean;
  paintAdds: boolean;
}

/** The height that normals show at a crisp border, as a part of a texture's side. */
const RIM = 1 / 250;
const CRISP_SHADOW = 0.4;
const GRAIN_SOFTNESS = 0.4;

export function settle(layers: LayerTraits[], plan: MixPlan, keepsWhole: boolean) {
  const { ingredients, bevel, stackHeights } = plan;
  // A guide asks for its own shapes, which a wide transition would scatter.
  const transition = plan.transition ?? fittingTransition(layers) * (1 - (plan.hasGuide ? plan.guideStrength : 0));
  // A grain is only a pixel or two wide, and a full pixel of feathering would wash it out.
  const softness = plan.softness ?? Math.max(GRAIN_SOFTNESS, 1 - 2 * transition);
  // In a stack the lift is added last, as levelling would undo it.
  const tints = ingredients.map(({ tint }) => (stackHeights ? { ...tint, lift: 0 } : tint));
  // Scattered grains have border all round, and at full strength their shadows would add up to a dark band.
  const shadow = plan.shadow ?? CRISP_SHADOW * (1 - transition) ** 4;
  const shadows = shadowsOf(
    layers.map(({ relief }) => relief),
    shadow,
    plan.shadesColour,
  );
  const order = stackingOrder(
    layers,
    ingredients.map(({ tint }) => tint.lift),
  );
  const strata = {
    order,
    isInlaid: keepsWhole,
    ramp: keepsWhole ? 1 : UNIT * (0.5 + 3 * transition),
    rim: RIM * layers[order[0].texture].sampleSide * (1 - transition) ** 3,
  };
  const effects: EdgeEffects = { softness, bevel, shadows, strata: stackHeights ? strata : undefined };
  const priorityPlans = priorityPlansOf(layers, plan, transition);
  return { priorityPlans, tints, effects, chosen: { transition, shadow, softness } };
}

function priorityPlansOf(layers: LayerTraits[], plan: MixPlan, transition: number): PriorityPlan[] {
  const { clumpSize, stretch, direction, roughness, wrap, guideStrength } = plan;
  const weights = reliefWeights(
    layers.map(({ relief }) => relief),
    clumpSize,
  );
  const common = { clumpSize, stretch, direction, roughness, wrap, guideStrength };
  return layers.map(({ relief }, k) => ({
    ...common,
    seed: hash(plan.seed, k, 1),
    relief: weights[k] * plan.ingredients[k].relief,
    // A wall has no grains to shed, so what lies on it draws the border.
    grain: transition * (relief.hasLayout ? 0.3 : 1),
    rank: k - (layers.length - 1) / 2,
  }));
}

/** Loose textures thin out into each other over a wide band, and less so over rock or masonry, whose hollows shape the border. */
function fittingTransition(layers: LayerTraits[]): number {
  if (layers.every(({ relief }) => relief.hasLayout)) return 0;
  return layers.some(isSolid) ? 0.3 : 0.6;
}
