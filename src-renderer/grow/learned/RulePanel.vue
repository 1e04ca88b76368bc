<script setup lang="ts">
import { computed } from 'vue';
import type { Reach } from '#core/engines/learned/rule';
import { formatRule, parseRule } from '#core/engines/learned/rule-text';
import type { Step } from '#core/project/document';
import { messageOf } from '#core/runtime/errors';
import PanelSection from '../../controls/PanelSection.vue';
import { downloadContent } from '../../host/files';
import { useParameter } from '../../inspector/parameters';
import { useEditing } from '../../stores/editing';
import { useStudio } from '../../stores/studio';
import { useLesson } from './lesson';
import { pickRule } from './rule-file';
import RuleCases from './RuleCases.vue';
import ScoreGrid from './ScoreGrid.vue';

const { step } = defineProps<{ step: Step }>();
const [studio, editing] = [useStudio(), useEditing()];
const { value: own, set: setOwn } = useParameter<string>(() => step, 'rule');
const { lesson, problem, busy } = useLesson(() => step);

const text = computed(() => own.value ?? lesson.value?.text);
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

function chooseSize(reach?: Reach): void {
  void editing.setParameters(step, { rows: reach?.rows ?? null, radius: reach?.radius ?? null }, 'Neighbourhood');
  editing.endGesture();
}

async function load(): Promise<void> {
  const loaded = await pickRule();
  if (loaded !== undefined) setOwn(loaded);
}
</script>

<template>
  <div :aria-busy="busy" data-testid="rule-panel">
    <PanelSection v-if="lesson && parsed.rule && own === undefined" title="Neighbourhood">
      <template #actions>
        <button v-if="sizeIsSet" class="button quiet small" @click="chooseSize()">Use the best</button>
      </template>
      <ScoreGrid :scores="lesson.scores" :chosen="parsed.rule" @choose="chooseSize" />
    </PanelSection>
    <PanelSection title="Rule">
      <template #actions>
        <button
          v-if="own !== undefined && sample"
          class="button quiet small"
          data-tip="Drop this rule, and learn one from the sample"
          @click="setOwn(undefined)"
        >
          Learn again
        </button>
      </template>
      <p v-if="problem ?? parsed.problem" class="callout error">{{ problem ?? parsed.problem }}</p>
      <RuleCases v-else-if="parsed.rule" :rule="parsed.rule" :inert="busy" @change="setOwn(formatRule($event))" />
      <p v-else class="hint">{{ sample ? 'Learning from the sample…' : 'Add a sample, or load a rule.' }}</p>
      <p v-if="own !== undefined && sample" class="hint">This rule was edited or loaded, so nothing is learned.</p>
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
