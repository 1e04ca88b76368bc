import { computed, type ComputedRef, type Ref } from 'vue';
import type { Margins, Size } from '#core/numeric/box';
import type { Gesture } from '#core/image/mask-edits';
import { taskOf } from '#core/operations/operation';
import type { Step, StoredPicture } from '#core/project/document';
import { isStep } from '#core/project/items';
import { shiftGesture } from '../canvas/gestures';
import { useOrigins } from '../canvas/origins';
import { sceneOf, tileSourceOf, type Scene, type Tint } from '../canvas/scene';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { useHeal, type MaskPort } from './store';

const COLOURS: Record<MaskPort, string> = { mask: '#ff2d6f', sampleMask: '#22d3a0' };
const ORIGIN = { x: 0, y: 0 };

/** What the Heal workspace shows. `gesture` is the one in progress, in pixels of the sheet. */
export function useHealScene(gesture: Ref<Gesture | undefined>, split: Ref<number>): ComputedRef<Scene | undefined> {
  const heal = useHeal();
  const studio = useStudio();
  const editing = useEditing();
  const origins = useOrigins(() => (heal.look === 'sources' ? heal.step : undefined));

  /** The photo that a chain of heals started from. As the subject, it keeps the camera still along the chain. */
  const root = computed(() => {
    let item = studio.item(heal.step?.inputs.photo[0]);
    while (item && isStep(item) && taskOf(item.operation) === 'heal') item = studio.item(item.inputs.photo[0]);
    return item?.id ?? '';
  });

  function tint(port: MaskPort, { width, height }: Size, at = ORIGIN, file?: string): Tint {
    const gestures = heal.shownGestures(port);
    if (gesture.value && heal.port === port) gestures.push(shiftGesture(gesture.value, { x: -at.x, y: -at.y }));
    const mask = file ? ({ file, width, height, look: 'mask' } as const) : undefined;
    const opacity = port === 'mask' ? 0.5 : 0.35;
    return { name: port, colour: COLOURS[port], opacity, mask, at, size: { width, height }, gestures };
  }

  function maskScene(step: Step, photo: StoredPicture): Scene {
    const [sourceId] = step.inputs.source ?? [];
    const source = studio.picture(sourceId);
    if (source && heal.port === 'sampleMask') {
      return { ...sceneOf(source, sourceId), tints: [tint('sampleMask', source, ORIGIN, step.masks.sampleMask)] };
    }
    const { left = 0, top = 0, right = 0, bottom = 0 } = (editing.parametersOf(step).extend ?? {}) as Partial<Margins>;
    const at = { x: left, y: top };
    const sheet = { width: left + photo.width + right, height: top + photo.height + bottom };
    const hole = { ...tint('mask', photo, at, step.masks.mask), margins: left + top + right + bottom > 0 };
    const tints = source ? [hole] : [tint('sampleMask', photo, at, step.masks.sampleMask), hole];
    return { ...sceneOf(photo, root.value), sheet, at, tints };
  }

  return computed(() => {
    const { step, look } = heal;
    const photo = studio.picture(step?.inputs.photo[0]);
    if (!step || !photo) return undefined;
    const preview = studio.jobOf(step.id)?.preview;
    const outcome = preview ?? step.result;
    if (look === 'mask' || !outcome) return maskScene(step, photo);
    const before = { picture: tileSourceOf(photo), at: step.result?.frame ?? ORIGIN, split: split.value };
    return {
      ...sceneOf(outcome, root.value),
      before: look === 'compare' ? before : undefined,
      overlay: look === 'sources' ? origins.value : undefined,
      tints: [tint('mask', outcome)],
    };
  });
}
