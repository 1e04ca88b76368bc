import { wrapOfBorder, type HealBorder } from '../../engines/heal-task';
import type { Margins } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import type { Inputs } from '../operation';
import { fillOnly } from './fill-only';
import type { healInputs } from './task';
import { warnOfLargeHole } from './warnings';

const keepsSize = ({ extend }: { extend: Margins }) => Object.values(extend).every((margin) => margin === 0);

/** The part of its declaration that is the same for every heal engine. */
export const healTraits = {
  editsInPlace: true,
  warnings: warnOfLargeHole,
  keepsTiling: keepsSize,
  canHide: keepsSize,
  joinedEdges: ({ border }: { border: HealBorder }) => wrapOfBorder(border),
  isolateFill: (result: Picture, inputs: Inputs<typeof healInputs>, { extend }: { extend: Margins }) =>
    fillOnly(result, inputs, extend),
} as const;
