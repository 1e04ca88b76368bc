import { computed, reactive } from 'vue';
import type { Box, Point, Size } from '#core/numeric/box';

const MIN_ZOOM = 1 / 128;
const MAX_ZOOM = 64;
const FIT_MARGIN = 20;
/** Fitting enlarges a small picture by no more than this. */
const MAX_FIT_ZOOM = 2;

export type Camera = ReturnType<typeof createCamera>;

/** Maps the picture to the screen, in CSS pixels. It keeps `content` fitted until the user moves it. */
export function createCamera(content: () => Box, screen: () => Size) {
  const manual = reactive({ active: false, zoom: 1, centreX: 0, centreY: 0 });

  const view = computed(() => {
    const box = content();
    const { width, height } = screen();
    const fit = Math.min((width - 2 * FIT_MARGIN) / box.width, (height - 2 * FIT_MARGIN) / box.height, MAX_FIT_ZOOM);
    const fitted = { zoom: Math.max(MIN_ZOOM, fit), centreX: box.x + box.width / 2, centreY: box.y + box.height / 2 };
    const { zoom, centreX, centreY } = manual.active ? manual : fitted;
    return { zoom, centreX, centreY, x: width / 2 - zoom * centreX, y: height / 2 - zoom * centreY };
  });

  /** Keeps the centre of the screen on the picture, so that it cannot be panned out of sight. */
  function moveTo(zoom: number, centreX: number, centreY: number): void {
    const { x, y, width, height } = content();
    Object.assign(manual, {
      active: true,
      zoom,
      centreX: clamp(centreX, x, x + width),
      centreY: clamp(centreY, y, y + height),
    });
  }

  const toPicture = ({ x, y }: Point): Point => ({
    x: (x - view.value.x) / view.value.zoom,
    y: (y - view.value.y) / view.value.zoom,
  });

  const toScreen = ({ x, y }: Point): Point => ({
    x: view.value.x + x * view.value.zoom,
    y: view.value.y + y * view.value.zoom,
  });

  /** `anchor` is the screen point that stays fixed. It defaults to the centre. */
  function zoomTo(wanted: number, anchor?: Point): void {
    const zoom = clamp(wanted, MIN_ZOOM, MAX_ZOOM);
    const { centreX, centreY, zoom: before } = view.value;
    const { x, y } = anchor ? toPicture(anchor) : { x: centreX, y: centreY };
    moveTo(zoom, x + ((centreX - x) * before) / zoom, y + ((centreY - y) * before) / zoom);
  }

  function panBy(dx: number, dy: number): void {
    const { zoom, centreX, centreY } = view.value;
    moveTo(zoom, centreX - dx / zoom, centreY - dy / zoom);
  }

  const fit = () => void (manual.active = false);

  return { view, toPicture, toScreen, zoomTo, panBy, fit };
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}
