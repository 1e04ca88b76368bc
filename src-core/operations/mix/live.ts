// The window's way into the engines that it runs itself, while a control moves.
import { ZodError } from 'zod';
import { LiveBlend, type DisplayBlend } from '../../engines/blend/live';
import { LiveMix, type LiveDrawing } from '../../engines/clumps/live';
import type { DisplayStack } from '../../engines/clumps/view-stack';
import { UsageError } from '../../runtime/errors';
import { type ParameterValues } from '../parameters';
import { blendPlanOf, mixBlend } from './blend';
import { clumpsPlanOf, mixPatch, type Subject } from './patch';

/** What the host sends for a part of a mix. */
export type LiveSource = {
  /** Some settings need more, which is slow to make: the stones that are not kept whole, or the surfaces not in use. */
  lacksSpares: boolean;
} & ({ clumps: DisplayStack; subject: Subject } | { blend: DisplayBlend; seed: number });

export interface LiveEngine {
  /** The ways to draw these settings, or undefined if only the host can. `runWithinBudget` explains `oversampled`. */
  planFor(values: ParameterValues): { draw(oversampled?: boolean): LiveDrawing; prepare(): LiveDrawing[] } | undefined;
  close(): void;
}

export function openLiveEngine(source: LiveSource): LiveEngine {
  if ('clumps' in source) {
    const { subject } = source;
    return engineOf(new LiveMix(source.clumps), (values) => clumpsPlanOf(mixPatch.parameters.parse(values), subject));
  }
  const { seed } = source;
  const textures = source.blend.layers.map(({ origin }) => origin);
  return engineOf(new LiveBlend(source.blend), (values) =>
    blendPlanOf(mixBlend.parameters.parse(values), textures, seed),
  );
}

interface Drawer<Plan> {
  canDraw(plan: Plan): boolean;
  draw(plan: Plan, oversampled?: boolean): LiveDrawing;
  prepare(plan: Plan): LiveDrawing[];
  close(): void;
}

function engineOf<Plan>(drawer: Drawer<Plan>, planOf: (values: ParameterValues) => Plan): LiveEngine {
  return {
    planFor(values) {
      try {
        const plan = planOf(values);
        return drawer.canDraw(plan)
          ? { draw: (oversampled) => drawer.draw(plan, oversampled), prepare: () => drawer.prepare(plan) }
          : undefined;
      } catch (error) {
        // The host refuses these settings too, and says why.
        if (error instanceof UsageError || error instanceof ZodError) return undefined;
        throw error;
      }
    },
    close: () => drawer.close(),
  };
}
