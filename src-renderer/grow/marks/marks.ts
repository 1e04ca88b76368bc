import { ArrowDown, ArrowUp } from '@lucide/vue';
import { ref } from 'vue';
import type { Point } from '#core/numeric/box';
import type { Step } from '#core/project/document';
import { useParameter } from '../../inspector/parameters';

/** The parameter that a click in the picture adds a place to. */
export const marking = ref<'low' | 'high'>();

export function useMarks(step: () => Step) {
  return [
    { name: 'low', title: 'Low', icon: ArrowDown, ...useParameter<Point[]>(step, 'low') },
    { name: 'high', title: 'High', icon: ArrowUp, ...useParameter<Point[]>(step, 'high') },
  ] as const;
}
