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
/** At the widest transition, in standard deviations of the clumps. */
const VEIL_DEPTH = 2.6;
const VEILED_EDGE = 0.4;

export function settle(layers: LayerTraits[], plan: MixPlan, keepsWhole: boolean) {
  const { ingredients, bevel, stackHeights } = plan;
  // A guide asks for its own shapes, which a wide transition would scatter.
  const transition = plan.transition ?? fittingTransition(layers) * (1 - (plan.hasGuide ? plan.guideStrength : 0));
  // A grain is only a pixel or two wide, and a full pixel of feathering would wash it out.
  const softness = plan.softness ?? Math.max(GRAIN_SOFTNESS, 1 - 2 * transition);
  // In a stack the lift is added last, as levelling would undo it.
  const tints = ingredients.map(({ tint }) => (stackHeights ? { ...tint, lift: 0 } : tint));
  const order = stackingOrder(
    layers,
    ingredients.map(({ tint }) => tint.lift),
  );
  const thin = order
    .slice(1)
    .flatMap(({ texture, isLoose }) => (isLoose && layers[texture].relief.isSmooth ? texture : []));
  const isVeiled = thin.length > 0 && transition > 0 && softness > 0 && !keepsWhole;
  const veil = isVeiled ? { textures: thin, depth: UNIT * VEIL_DEPTH * Math.sqrt(transition) } : undefined;
  // Under a veil, the shadow and the slope of a sharp edge would show as an outline.
  const edge = isVeiled ? VEILED_EDGE : 1;
  // Scattered grains have border all round, and at full strength their shadows would add up to a dark band.
  const shadow = plan.shadow ?? edge * CRISP_SHADOW * (1 - transition) ** 2;
  const shadows = shadowsOf(
    layers.map(({ relief }) => relief),
    shadow,
    plan.shadesColour,
  );
  const strata = {
    order,
    isInlaid: keepsWhole,
    ramp: keepsWhole ? 1 : UNIT * (0.5 + 3 * transition),
    rim: edge * RIM * layers[order[0].texture].sampleSide * (1 - transition) ** 2.5,
  };
  const effects: EdgeEffects = { softness, bevel, shadows, veil, strata: stackHeights ? strata : undefined };
  const priorityPlans = priorityPlansOf(layers, plan, transition, thin);
  return { priorityPlans, tints, effects, chosen: { transition, shadow, softness } };
}

function priorityPlansOf(layers: LayerTraits[], plan: MixPlan, transition: number, thin: number[]): PriorityPlan[] {
  const { clumpSize, stretch, direction, roughness, wrap, guideStrength } = plan;
  const weights = reliefWeights(
    layers.map(({ relief }) => relief),
    clumpSize,
  );
  const common = { clumpSize, stretch, direction, roughness, wrap, guideStrength };
  return layers.map(({ relief }, k) => ({
    ...common,
    seed: hash(plan.seed, k, 1),
    // Snow takes the shape of what it lies on, and its own ridges would only streak the mix.
    relief: (thin.includes(k) ? 0.4 : 1) * weights[k] * plan.ingredients[k].relief,
    // Rock has no grains to shed, so what lies on it draws the border.
    grain: transition * (1 - 0.7 * Math.min(1, relief.strength) ** 2),
    rank: k - (layers.length - 1) / 2,
  }));
}

/** Loose textures thin out into each other over a wide band, and less so over rock or masonry, whose hollows shape the border. */
function fittingTransition(layers: LayerTraits[]): number {
  if (layers.every(({ relief }) => relief.isHard)) return 0;
  const loose = layers.filter((layer) => !isSolid(layer)).length;
  return loose === layers.length ? 0.6 : loose > 1 ? 0.5 : 0.3;
}
