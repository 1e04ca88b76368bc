import { useEventListener } from '@vueuse/core';
import { computed, ref, type Ref } from 'vue';
import type { Point } from '#core/numeric/box';
import { directionOf, isTyping } from '../shell/keys';
import type { Camera } from './camera';
import { createWheelDetector } from './wheel';

const ARROW_STEP = 60;

/** The pointer's position relative to an element's top left corner, in CSS pixels. */
export function placeIn(element: Element | null, { clientX, clientY }: MouseEvent): Point {
  const { left = 0, top = 0 } = element?.getBoundingClientRect() ?? {};
  return { x: clientX - left, y: clientY - top };
}

/**
 * The wheel zooms, and two fingers pinch and scroll. The middle button or Space pans, and so does any drag that no tool
 * handles. It listens in the capture phase, so that a pan never gets to the tools.
 */
export function useNavigation(element: Ref<HTMLElement | null>, camera: Camera) {
  const spaceHeld = ref(false);
  const panPointerId = ref<number>();
  const comesFromWheel = createWheelDetector();
  let last: Point = { x: 0, y: 0 };

  function startPan(event: PointerEvent): void {
    event.stopPropagation();
    event.preventDefault();
    panPointerId.value = event.pointerId;
    last = placeIn(element.value, event);
    element.value?.setPointerCapture(event.pointerId);
  }

  const isBackground = (target: EventTarget | null) => target === element.value || target instanceof HTMLCanvasElement;

  useEventListener(
    element,
    'pointerdown',
    (event) => {
      element.value?.focus({ preventScroll: true });
      if (event.button === 1 || spaceHeld.value || (event.button === 0 && isBackground(event.target))) startPan(event);
    },
    { capture: true },
  );
  useEventListener(element, 'pointermove', (event) => {
    if (panPointerId.value !== event.pointerId) return;
    const now = placeIn(element.value, event);
    camera.panBy(now.x - last.x, now.y - last.y);
    last = now;
  });
  useEventListener(element, ['pointerup', 'pointercancel'], () => (panPointerId.value = undefined));

  useEventListener(
    element,
    'wheel',
    (event) => {
      event.preventDefault();
      const isWheel = comesFromWheel(event);
      const { deltaX, deltaY, ctrlKey, metaKey } = event;
      // A trackpad reports a pinch as Ctrl+wheel.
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
    // Held wherever the pointer is, as it may only then come to the picture.
    spaceHeld.value = event.type === 'keydown';
  });
  useEventListener('blur', () => (spaceHeld.value = false));

  return { panning: computed(() => spaceHeld.value || panPointerId.value !== undefined) };
}
