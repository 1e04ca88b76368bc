import { tentBlur, withPadding } from '../../numeric/blur';
import type { Wrap } from '../../numeric/edges';
import { guidedFilter } from './filters';
import { combine, createPlane, momentsOf, type Plane } from '../../numeric/plane';

/** The base layer of a base and detail decomposition, at a reduced size. The detail is called grain. */
export interface BaseLayer {
  /** Heights without grain, from about -1 to 1. */
  form: Plane;
  /** The input, blurred. The grain is the full-size input less this. */
  smooth: Plane;
  /** The input's local standard deviation, which the grain is divided by. */
  contrast: number;
}

/** What varies less than this, with white at 1, is mostly stain or grain in a flat surface, and gets less relief. */
const MIN_CONTRAST = 0.05;

const contrastOf = (plane: Plane) => Math.hypot(momentsOf(plane).deviation, MIN_CONTRAST);

/** What `raiseStones` gave, and how far it replaces the form that the tones suggest, from 0 to 1. */
interface Masonry {
  raised: Plane;
  share: number;
  /** That of the `Stones`. */
  contrast: number;
}

/** The form lies between plus and minus this. */
const FORM_RANGE = 1.2;
/** The shares of the form that the broad swells have, and that the tones keep on a stone's top. */
const BROAD_SHARE = 0.35;
const TONE_SHARE = 0.15;
/** Joints with less contrast than this are shallow. */
const FAINT_JOINT = 0.07;
/** As a fraction of the picture's side: the radius beyond which a change of tone is taken for uneven light. */
const BROADEST = 0.08;

/** The form follows `input`, and the grain is that of `grainy`. `featureRadius` is in their cells. */
export function baseLayerOf(
  input: Plane,
  grainy: Plane,
  masonry: Masonry | undefined,
  featureRadius: number,
  wrap: Wrap,
  checkpoint: () => void,
): BaseLayer {
  const blur = blurring(wrap, checkpoint);
  // A high pass, or uneven light would become hills.
  const local = combine(input, 1, blur(input, 4 * featureRadius), -1);
  const contrast = contrastOf(local);
  const grainRadius = Math.ceil(featureRadius / 4);
  const clean = withPadding(combine(local, 1 / contrast, local, 0), 2 * grainRadius, wrap, (padded) =>
    guidedFilter(padded, grainRadius, checkpoint),
  );
  // A sigmoid, so that pale and dark stones get nearly one height.
  for (let i = 0; i < clean.values.length; i++) clean.values[i] /= Math.sqrt(0.8 + clean.values[i] ** 2);
  const rounded = combine(blur(clean, featureRadius / 3), 0.4, blur(clean, featureRadius), 0.45);
  const form = combine(
    combine(clean, 0.35, rounded, 1),
    1 - BROAD_SHARE,
    broadForm(input, featureRadius, wrap, checkpoint),
    BROAD_SHARE * FORM_RANGE,
  );
  if (masonry) {
    const share = masonry.share * (1 - TONE_SHARE);
    const depth = (FORM_RANGE * masonry.contrast) / Math.hypot(masonry.contrast, FAINT_JOINT);
    const [{ values }, raised] = [form, masonry.raised.values];
    for (let i = 0; i < values.length; i++) values[i] += share * (depth * (2 * raised[i] - 1) - values[i]);
  }
  return { form: toShared(form), smooth: blur(grainy, grainRadius), contrast };
}

/** Swells and dips that are wider than the features, from -1 to 1. */
function broadForm(input: Plane, featureRadius: number, wrap: Wrap, checkpoint: () => void): Plane {
  const blur = blurring(wrap, checkpoint);
  const widest = Math.max(4 * featureRadius, Math.sqrt(input.values.length) * BROADEST);
  const band = combine(blur(input, 1.5 * featureRadius), 1, blur(input, widest), -1);
  const contrast = Math.hypot(momentsOf(band).deviation, MIN_CONTRAST / 3);
  for (let i = 0; i < band.values.length; i++) band.values[i] /= Math.hypot(1.5 * contrast, band.values[i]);
  return band;
}

/** A cavity map: how far each cell lies below its surroundings, at two scales. A usual hollow has about 1. */
export function cavitiesOf(heights: Plane, featureRadius: number, wrap: Wrap, checkpoint: () => void): Plane {
  const blur = blurring(wrap, checkpoint);
  const surroundings = combine(blur(heights, featureRadius / 2), 0.5, blur(heights, 2 * featureRadius), 0.5);
  const below = combine(surroundings, 1, heights, -1);
  return toShared(combine(below, 1 / contrastOf(below), below, 0));
}

function blurring(wrap: Wrap, checkpoint: () => void) {
  return (plane: Plane, radius: number) =>
    withPadding(plane, 2 * Math.ceil(radius), wrap, (padded) => tentBlur(padded, radius, checkpoint));
}

export function toShared(plane: Plane): Plane {
  const shared = createPlane(plane);
  shared.values.set(plane.values);
  return shared;
}
