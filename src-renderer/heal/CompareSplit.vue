<script setup lang="ts">
import { ChevronsLeftRight } from '@lucide/vue';
import { clamp } from '../canvas/camera';
import DragHandle from '../canvas/DragHandle.vue';

defineProps<{ width: number }>();
/** A fraction of the viewport's width. */
const split = defineModel<number>({ required: true });
</script>

<template>
  <div class="line" :style="{ left: `${split * width}px` }"><span>Before</span><span>After</span></div>
  <DragHandle
    class="grip"
    label="Divider between before and after"
    :at="{ x: split * width, y: 0 }"
    @move="split = clamp($event.x / width, 0.01, 0.99)"
  >
    <ChevronsLeftRight />
  </DragHandle>
</template>

<style scoped>
.line {
  position: absolute;
  inset-block: 0;
  width: 1px;
  background: #fff;
  box-shadow: 0 0 0 1px rgb(0 0 0 / 0.3);
  pointer-events: none;
}

span {
  position: absolute;
  top: 10px;
  left: 8px;
  padding: 1px 7px;
  border-radius: 4px;
  background: rgb(0 0 0 / 0.72);
  color: #fff;
  font-size: 12px;
}

span:first-child {
  right: 8px;
  left: auto;
}

button.grip {
  width: 28px;
  height: 28px;
  margin-top: 60px;
  cursor: ew-resize;
}

/* The whole line can be dragged. */
button.grip::before {
  inset: -60px 4px -100vh;
}
</style>
