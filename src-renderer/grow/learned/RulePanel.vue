<script setup lang="ts">
import { computed } from 'vue';
import type { NeighbourhoodSize } from '#core/engines/learned/rule';
import { formatRule, parseRule } from '#core/engines/learned/rule-text';
import type { Step } from '#core/project/document';
import { messageOf } from '#core/runtime/errors';
import PanelSection from '../../controls/PanelSection.vue';
import { downloadContent } from '../../host/files';
import { useParameter } from '../../inspector/parameters';
import { useEditing } from '../../stores/editing';
import { useStudio } from '../../stores/studio';
import { useFittedRule } from './fitted-rule';
import { pickRule } from './rule-file';
import RuleCases from './RuleCases.vue';
import ScoreGrid from './ScoreGrid.vue';

const { step } = defineProps<{ step: Step }>();
const studio = useStudio();
const editing = useEditing();
const { value: ownRule, set: setOwnRule } = useParameter<string>(() => step, 'rule');
const { fitted, problem, busy } = useFittedRule(() => step);

const text = computed(() => ownRule.value ?? fitted.value?.text);
const parsed = computed(() => {
  try {
    return { rule: text.value === undefined ? undefined : parseRule(text.value) };
  } catch (error) {
    // The project file may have been edited by hand.
    return { problem: messageOf(error) };
  }
});
const sample = computed(() => studio.item(step.inputs.samples?.[0]));
const sizeIsSet = computed(() => (step.parameters.rows ?? step.parameters.radius) !== undefined);

function chooseSize(size?: NeighbourhoodSize): void {
  void editing.setParameters(step, { rows: size?.rows ?? null, radius: size?.radius ?? null }, 'Neighbourhood');
  editing.endGesture();
}

async function load(): Promise<void> {
  const loaded = await pickRule();
  if (loaded !== undefined) setOwnRule(loaded);
}
</script>

<template>
  <div :aria-busy="busy" data-testid="rule-panel">
    <PanelSection v-if="fitted && parsed.rule && ownRule === undefined" title="Neighbourhood">
      <template #actions>
        <button v-if="sizeIsSet" class="button quiet small" @click="chooseSize()">Use the best</button>
      </template>
      <ScoreGrid :scores="fitted.scores" :chosen="parsed.rule" @choose="chooseSize" />
    </PanelSection>
    <PanelSection title="Rule">
      <template #actions>
        <button
          v-if="ownRule !== undefined && sample"
          class="button quiet small"
          data-tip="Drop this rule, and learn one from the sample"
          @click="setOwnRule(undefined)"
        >
          Learn again
        </button>
      </template>
      <p v-if="problem ?? parsed.problem" class="callout error">{{ problem ?? parsed.problem }}</p>
      <RuleCases v-else-if="parsed.rule" :rule="parsed.rule" :inert="busy" @change="setOwnRule(formatRule($event))" />
      <p v-else class="hint">{{ sample ? 'Learning from the sample…' : 'Add a sample, or load a rule.' }}</p>
      <p v-if="ownRule !== undefined && sample" class="hint">This rule was edited or loaded, so nothing is learned.</p>
      <div class="row">
        <button
          class="button grow"
          :disabled="!text || busy"
          @click="text && downloadContent(text, `${sample?.name ?? step.name}.rule`)"
        >
          Save rule
        </button>
        <button class="button grow" @click="load">Load rule</button>
      </div>
    </PanelSection>
  </div>
</template>

<style scoped>
.small {
  height: 22px;
  padding: 0 6px;
  font-size: 12px;
}

[inert] {
  opacity: 0.5;
}
</style>
