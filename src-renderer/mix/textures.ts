import { defineStore } from 'pinia';
import { reactive } from 'vue';
import { INPUT_COLOURS } from '#core/image/origins';
import type { Size } from '#core/numeric/box';
import type { Strokes } from '#core/operations/fields';
import { setPercentage, toPercentages } from '#core/operations/mix/ratios';
import { MAX_TEXTURES } from '#core/operations/mix/task';
import type { ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import { api, json } from '../host/client';
import { parametersOfOperation } from '../inspector/parameters';
import { draftOf } from '../stores/drafts';
import { useEditing } from '../stores/editing';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';

export const colourOf = (index: number) => `#${INPUT_COLOURS[index].toString(16).padStart(6, '0')}`;

export function percentagesOf(step: Step, values: ParameterValues = step.parameters): number[] {
  const ratios = values.ratios as number[] | undefined;
  return toPercentages(step.inputs.textures.map((_, index) => ratios?.[index] ?? (ratios ? 0 : 1)));
}

/** A mix of larger sets starts with them reduced, as it would take gigabytes. */
const LARGEST_START = 4096;

/** The settings with which textures that tile stay pixel for pixel: the result tiles too, and has room for the largest. */
function keptAsTheyAre(textures: Size[]): ParameterValues {
  const [width, height] = (['width', 'height'] as const).map((side) => Math.max(...textures.map((size) => size[side])));
  const reduction = Math.ceil(Math.max(width, height) / LARGEST_START);
  const size = { width: Math.ceil(width / reduction), height: Math.ceil(height / reduction) };
  return { tile: 'both', size, fit: reduction > 1 };
}

/** Changes which textures a mix has, and with them every list that has an entry for each. */
export const useTextures = defineStore('textures', () => {
  const editing = useEditing();
  const notices = useNotices();
  const studio = useStudio();

  /** By step and texture. A lock only steers the sliders, so projects do not store it. */
  const locks = reactive<Record<string, boolean[] | undefined>>({});

  /** A second click must not start a second mix while the host looks at the textures' edges. */
  let isStarting = false;

  async function start(ids: string[]): Promise<void> {
    if (isStarting) return;
    isStarting = true;
    const asking = studio.enqueue(() => json(api.tiling.$post({ json: { items: ids } })));
    const { wraps } = await asking.finally(() => (isStarting = false));
    const draft = draftOf('mix', ids);
    const kept = wraps.every(({ x, y }) => x && y) && keptAsTheyAre(ids.flatMap((id) => studio.picture(id) ?? []));
    await editing.draw({ ...draft, parameters: { ...draft.parameters, ...kept } });
  }

  /** `kept` gives, for each texture of the new list, its place in the old one, or -1. */
  function rearrange(step: Step, textures: string[], kept: number[], label: string): Promise<void> {
    const before = percentagesOf(step);
    const locked = kept.map((old) => locks[step.id]?.[old] === true);
    let ratios = toPercentages(kept.map((old) => before[old] ?? 100 / before.length));
    // Each locked share is put back, at the cost of those that are not yet fixed.
    kept.forEach((old, index) => {
      const fixed = locked.map((isLocked, other) => isLocked && other < index);
      if (locked[index]) ratios = setPercentage(ratios, index, before[old], fixed);
    });
    locks[step.id] = locked;
    const parameters: ParameterValues = { ratios };
    for (const parameter of parametersOfOperation(step.operation)) {
      const value = step.parameters[parameter.name];
      if (value && parameter.kind === 'perPicture') {
        parameters[parameter.name] = kept.map((old) => (value as number[])[old] ?? parameter.each);
      } else if (value && parameter.kind === 'strokes') {
        // What was painted with a texture that goes becomes unpainted.
        const renumber = (texture: number) => (texture === 0 ? 0 : kept.indexOf(texture - 1) + 1);
        parameters[parameter.name] = (value as Strokes).map((stroke) => ({
          ...stroke,
          texture: renumber(stroke.texture),
        }));
      }
    }
    return editing.changeStep(step, { inputs: { textures }, parameters }, label);
  }

  async function add(step: Step, ids: string[]): Promise<void> {
    const old = step.inputs.textures;
    const textures = [...old, ...ids].slice(0, MAX_TEXTURES);
    if (textures.length < old.length + ids.length)
      notices.tell(`A mix takes ${MAX_TEXTURES} textures. The rest are in the library.`);
    const kept = textures.map((_, index) => (index < old.length ? index : -1));
    if (textures.length > old.length) await rearrange(step, textures, kept, 'Add texture');
  }

  function remove(step: Step, index: number): Promise<void> {
    const { textures } = step.inputs;
    return rearrange(step, textures.toSpliced(index, 1), [...textures.keys()].toSpliced(index, 1), 'Remove texture');
  }

  /** The order decides the ends of a sweep, and what goes where a guide is dark. */
  function swap(step: Step, index: number, other: number): Promise<void> {
    const { textures } = step.inputs;
    const kept = [...textures.keys()].with(index, other).with(other, index);
    return rearrange(
      step,
      kept.map((old) => textures[old]),
      kept,
      'Reorder textures',
    );
  }

  function replace(step: Step, index: number, id: string): Promise<void> {
    return editing.changeStep(step, { inputs: { textures: step.inputs.textures.with(index, id) } }, 'Change texture');
  }

  return { locks, start, add, remove, swap, replace };
});
