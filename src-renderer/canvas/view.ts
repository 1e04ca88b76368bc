import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { StoredPicture } from '#core/project/document';
import type { Camera } from './camera';
import type { Repeat } from './scene';

/** The settings of the 3D view. `displacement` runs from 0 to 1. */
export interface SolidView {
  shape: 'plane' | 'sphere' | 'cube' | 'cylinder';
  repeat: number;
  displacement: number;
}

const ZOOM_STEP = Math.SQRT2;

/** The view settings that all workspaces have in common. */
export const useView = defineStore('view', () => {
  const repeat = ref<Repeat>('single');
  /** Which of a material's maps shows: a role, `lead`, `lit` for all of them under a light, or `3d` for them on a shape. */
  const map = ref('lead');
  const light = ref({ x: 0.3, y: 0.25 });
  /** The camera of the viewport that is showing. */
  const camera = shallowRef<Camera>();

  /** What that viewport shows, if it has maps to choose from. */
  const material = shallowRef<StoredPicture>();

  const solid = ref<SolidView>({ shape: 'sphere', repeat: 1, displacement: 0.3 });
  const isSolid = computed(() => map.value === '3d' && material.value !== undefined);

  function zoomBy(steps: number): void {
    const zoom = (camera.value?.view.value.zoom ?? 1) * devicePixelRatio;
    // Snap to a whole power of ZOOM_STEP, so that stepping always passes through 100%.
    const exponent = Math.log(zoom) / Math.log(ZOOM_STEP);
    const next = steps > 0 ? Math.floor(exponent + 0.01) + steps : Math.ceil(exponent - 0.01) + steps;
    camera.value?.zoomTo(ZOOM_STEP ** next / devicePixelRatio);
  }

  const zoomFit = () => camera.value?.fit();
  /** One pixel of the picture per device pixel. */
  const zoomActual = () => camera.value?.zoomTo(1 / devicePixelRatio);

  return { repeat, map, light, camera, material, solid, isSolid, zoomBy, zoomFit, zoomActual };
});
