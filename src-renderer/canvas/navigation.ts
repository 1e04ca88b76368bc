import { useEventListener } from '@vueuse/core';
import { computed, ref, type Ref } from 'vue';
import type { Point } from '#core/numeric/box';
import { directionOf, isTyping } from '../shell/keys';
import type { Camera } from './camera';

const ARROW_STEP = 60;

/** A pointer's place in an element. */
export function placeIn(element: Element | null, { clientX, clientY }: MouseEvent): Point {
  const { left = 0, top = 0 } = element?.getBoundingClientRect() ?? {};
  return { x: clientX - left, y: clientY - top };
}

/**
 * The wheel zooms, and two fingers pinch and scroll. The middle button or Space pans, and so does any drag that no tool
 * takes. It listens before the tools do, and keeps its own drags from them.
 */
export function useNavigation(element: Ref<HTMLElement | null>, camera: Camera) {
  const spaceHeld = ref(false);
  const dragging = ref<number>();
  let last: Point = { x: 0, y: 0 };

  function startPan(event: PointerEvent): void {
    event.stopPropagation();
    event.preventDefault();
    dragging.value = event.pointerId;
    last = placeIn(element.value, event);
    element.value?.setPointerCapture(event.pointerId);
  }

  const isPlain = (target: EventTarget | null) => target === element.value || target instanceof HTMLCanvasElement;

  useEventListener(
    element,
    'pointerdown',
    (event) => {
      element.value?.focus({ preventScroll: true });
      if (event.button === 1 || spaceHeld.value || (event.button === 0 && isPlain(event.target))) startPan(event);
    },
    { capture: true },
  );
  useEventListener(element, 'pointermove', (event) => {
    if (dragging.value !== event.pointerId) return;
    const now = placeIn(element.value, event);
    camera.panBy(now.x - last.x, now.y - last.y);
    last = now;
  });
  useEventListener(element, ['pointerup', 'pointercancel'], () => (dragging.value = undefined));

  useEventListener(
    element,
    'wheel',
    (event) => {
      event.preventDefault();
      const { deltaX, deltaY, ctrlKey, metaKey, deltaMode } = event;
      // A wheel turns in large steps along one axis. Fingers on a pad send small ones, and a pinch comes with Ctrl.
      const isWheel = deltaMode !== 0 || (deltaX === 0 && Math.abs(deltaY) >= 40);
      if (!ctrlKey && !metaKey && !isWheel) return camera.panBy(-deltaX, -deltaY);
      const factor = isWheel ? 1.2 ** -Math.sign(deltaY) : Math.exp(-deltaY / 100);
      camera.zoomTo(camera.view.value.zoom * factor, placeIn(element.value, event));
    },
    { passive: false },
  );

  useEventListener(element, 'keydown', (event) => {
    const direction = event.target === element.value && directionOf(event.key);
    if (direction) camera.panBy(-direction.x * ARROW_STEP, -direction.y * ARROW_STEP);
  });
  useEventListener(['keydown', 'keyup'], (event) => {
    if (event.code !== 'Space' || isTyping(event)) return;
    // Away from the picture, Space presses the button that has the focus.
    const overPicture = element.value?.matches(':focus, :root:not([data-keyboard]) :hover');
    if (overPicture) event.preventDefault();
    spaceHeld.value = event.type === 'keydown' && overPicture === true;
  });
  useEventListener('blur', () => (spaceHeld.value = false));

  return { panning: computed(() => spaceHeld.value || dragging.value !== undefined) };
}
