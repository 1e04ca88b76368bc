import { computed, type ComputedRef, type Ref } from 'vue';
import { centreOf, type Box, type Margins, type Point, type Size } from '#core/numeric/box';
import { boundsOf, shiftGesture, type Gesture } from '#core/image/gesture-shapes';
import type { Step, StoredPicture } from '#core/project/document';
import { useBrushSize } from '../canvas/brush';
import { useOrigins } from '../canvas/origins';
import { sceneOf, tileSourceOf, type Scene, type Tint } from '../canvas/scene';
import { useEditing } from '../stores/editing';
import { useStudio } from '../stores/studio';
import { useClone } from './clone';
import { copyOf, useSteeredValues } from './steering';
import { useHeal, type MaskPort } from './store';

const COLOURS: Record<MaskPort, string> = { mask: '#ff2d6f', sampleMask: '#22d3a0', avoidMask: '#7a5cff' };
const ORIGIN = { x: 0, y: 0 };

interface Viewing {
  /** The one in progress, in pixels of the sheet. */
  gesture: Ref<Gesture | undefined>;
  hole: Ref<Box | null>;
  split: Ref<number>;
  /** Compare shows the photo before any heal, rather than before this one. */
  againstOriginal: Ref<boolean>;
}

/** What the Heal workspace shows. */
export function useHealScene({ gesture, hole, split, againstOriginal }: Viewing): ComputedRef<Scene | undefined> {
  const heal = useHeal();
  const clone = useClone();
  const studio = useStudio();
  const editing = useEditing();
  const brushSize = useBrushSize();
  const origins = useOrigins(() => (heal.look === 'sources' ? heal.step : undefined));
  const values = useSteeredValues(() => heal.step);
  /** The same along a chain of heals, which keeps the camera still. */
  const subject = () => heal.photoId ?? '';

  function tint(port: MaskPort, { width, height }: Size, at = ORIGIN, file?: string): Tint {
    const gestures = heal.shownPending
      .filter((entry) => entry.port === port && !entry.copying)
      .map((entry) => entry.gesture);
    if (gesture.value && heal.port === port && !heal.cloneTool)
      gestures.push(shiftGesture(gesture.value, { x: -at.x, y: -at.y }));
    const mask = file ? ({ file, width, height, look: 'mask' } as const) : undefined;
    const opacity = port === 'sampleMask' ? 0.35 : 0.5;
    return { name: port, colour: COLOURS[port], opacity, mask, at, size: { width, height }, gestures };
  }

  /** The hole, showing the place that it is being dragged to, until the result has come. */
  function placePreview(step: Step, photo: StoredPicture, at: Point): Tint | undefined {
    const isAhead = heal.dragged !== undefined || studio.jobOf(step.id) !== undefined;
    const copy = heal.isPlacing && hole.value ? copyOf(values.value, centreOf(hole.value)) : undefined;
    if (!heal.isPlacing || (heal.look === 'mask' && !(copy && isAhead))) return undefined;
    const source = studio.picture(step.inputs.source?.[0]);
    // Unseen between drags, so that the mask's tiles are there when one starts.
    const opacity = copy && isAhead ? Number(values.value.opacity ?? 1) : 0;
    const repeatsIn = source || step.operation === 'clone.stamp' ? undefined : (hole.value ?? undefined);
    const shown = copy && { ...copy, picture: source && tileSourceOf(source), repeatsIn };
    return { ...tint('mask', photo, at, step.masks.mask), bounds: hole.value ?? undefined, opacity, copy: shown };
  }

  /** The strokes that copy and are not drawn yet, and the source under the cursor. */
  function clonePreviews(size: Size): Tint[] {
    const strokes = heal.shownPending.flatMap(({ gesture, copying }) => (copying ? [{ gesture, ...copying }] : []));
    const dab = clone.cursor && { ...clone.cursor, radius: brushSize.value / 2 };
    const current = gesture.value ?? (dab && ({ kind: 'stroke', erase: false, points: [dab] } satisfies Gesture));
    const from = heal.cloneTool && current && !current.erase && clone.offsetFrom(current.points[0]);
    if (from) strokes.push({ gesture: current, from, opacity: clone.options.opacity });
    return strokes.map(({ gesture, from, opacity }) => {
      return {
        name: 'clone',
        colour: 'grey',
        opacity,
        at: ORIGIN,
        size,
        gestures: [gesture],
        copy: {
          from,
          pivot: ORIGIN,
          repeatsIn: heal.cloneTool === 'clone.heal' ? boundsOf(gesture.points) : undefined,
        },
      };
    });
  }

  function maskScene(step: Step, photo: StoredPicture): Scene {
    const [sourceId] = step.inputs.source ?? [];
    const source = studio.picture(sourceId);
    const limits = (size: Size, at: Point) =>
      (['sampleMask', 'avoidMask'] as const).map((port) => tint(port, size, at, step.masks[port]));
    if (source && heal.showsSource) return { ...sceneOf(source, sourceId), tints: limits(source, ORIGIN) };
    if (heal.cloneTool) return { ...sceneOf(photo, subject()), tints: clonePreviews(photo) };
    const { left = 0, top = 0, right = 0, bottom = 0 } = (editing.parametersOf(step).extend ?? {}) as Partial<Margins>;
    const at = { x: left, y: top };
    const sheet = { width: left + photo.width + right, height: top + photo.height + bottom };
    const marked = placePreview(step, photo, at) ?? {
      ...tint('mask', photo, at, step.masks.mask),
      margins: left + top + right + bottom > 0,
    };
    return { ...sceneOf(photo, subject()), sheet, at, tints: [...(source ? [] : limits(photo, at)), marked] };
  }

  function before(photo: StoredPicture): Scene['before'] {
    const original = againstOriginal.value ? studio.picture(heal.photoId) : undefined;
    const frames = heal.chain.slice(0, original ? undefined : 1).map(({ result }) => result?.frame ?? ORIGIN);
    const at = frames.reduce((sum, { x, y }) => ({ x: sum.x + x, y: sum.y + y }), ORIGIN);
    return { picture: tileSourceOf(original ?? photo), at, split: split.value };
  }

  return computed(() => {
    const { step, look } = heal;
    const photo = studio.picture(step?.inputs.photo[0]);
    if (!step || !photo) return undefined;
    const job = studio.jobOf(step.id);
    const outcome = job?.preview ?? step.result;
    if (look === 'mask' || !outcome) return maskScene(step, photo);
    const at = step.result?.frame ?? ORIGIN;
    const showsAvoided = heal.port === 'avoidMask' && !step.inputs.source;
    // Fainter than with the mask, as here the fill under it is being judged.
    const avoided = showsAvoided && { ...tint('avoidMask', photo, at, step.masks.avoidMask), opacity: 0.25 };
    return {
      ...sceneOf(outcome, subject()),
      before: look === 'compare' ? before(photo) : undefined,
      overlay: look === 'sources' ? origins.value : undefined,
      tints: [avoided || placePreview(step, photo, at) || tint('mask', outcome), ...clonePreviews(outcome)],
    };
  });
}
