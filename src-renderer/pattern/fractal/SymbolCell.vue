<script setup lang="ts">
import { MIRROR } from '#core/generators/fractal/orientation';
import { writeSymbol, type OrientedSymbol } from '#core/generators/fractal/text/tile-edits';

defineProps<{ oriented: OrientedSymbol; picture?: string }>();
</script>

<template>
  <button type="button" class="cell">
    <img
      v-if="picture"
      :src="picture"
      alt=""
      draggable="false"
      :style="{
        transform: `rotate(${-90 * (oriented.orientation & 3)}deg) scaleX(${oriented.orientation & MIRROR ? -1 : 1})`,
      }"
    />
    <span class="clip">{{ writeSymbol(oriented) }}</span>
  </button>
</template>

<style scoped>
.cell {
  position: relative;
  flex: none;
  width: 40px;
  height: 40px;
  padding: 0;
  border: none;
  background: var(--field);
  box-shadow: 0 0 0 1px var(--edge);
  cursor: pointer;
}

.cell:hover,
.cell:focus-visible,
.cell[aria-pressed='true'] {
  z-index: 1;
  box-shadow: 0 0 0 2px var(--accent);
}

img {
  display: block;
  width: 100%;
  height: 100%;
  image-rendering: pixelated;
}

span {
  position: absolute;
  bottom: 0;
  left: 0;
  max-width: 100%;
  padding: 0 3px;
  border-top-right-radius: 3px;
  background: rgb(0 0 0 / 0.75);
  color: #fff;
  font-size: 10.5px;
  line-height: 13px;
}
</style>
