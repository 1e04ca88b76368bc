<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { MAX_PIXELS } from '#core/image/limits';
import { targetFiles, type Target } from '#core/image/targets';
import { findOperation } from '#core/operations/list';
import { sweepLength } from '#core/operations/mix/ratios';
import { TASKS } from '#core/operations/tasks';
import { taskOf } from '#core/operations/operation';
import type { Item } from '#core/project/document';
import { isStep, rootOf } from '#core/project/items';
import type { ExportRequest } from '#main/api/export';
import type { ExportFormat } from '#main/codecs/formats';
import ModalDialog from '../controls/ModalDialog.vue';
import NumberInput from '../controls/NumberInput.vue';
import { api, apiUrl, json } from '../host/client';
import { desktop } from '../host/desktop';
import { download } from '../host/files';
import { useDialogs } from '../stores/dialogs';
import { useNotices } from '../stores/notices';
import { useStudio } from '../stores/studio';

const { id } = defineProps<{ id: string }>();
const studio = useStudio();
const dialogs = useDialogs();
const notices = useNotices();

const FORMATS: Record<ExportFormat, { label: string; extension: string; hasQuality?: true }> = {
  png: { label: 'PNG', extension: 'png' },
  tiff: { label: 'TIFF', extension: 'tif' },
  jpeg: { label: 'JPEG', extension: 'jpg', hasQuality: true },
  webp: { label: 'WebP', extension: 'webp', hasQuality: true },
  avif: { label: 'AVIF', extension: 'avif', hasQuality: true },
  tga: { label: 'TGA', extension: 'tga' },
  exr: { label: 'EXR', extension: 'exr' },
  hdr: { label: 'Radiance HDR', extension: 'hdr' },
};

const TARGETS: Record<Target, { label: string; hint: string }> = {
  unreal: { label: 'Unreal', hint: 'Normals are DirectX. In Unreal, turn sRGB off for the ORM and the height.' },
  unity: {
    label: 'Unity',
    hint: 'In Unity, turn sRGB off for the mask map and the height, and mark the normal map as one.',
  },
  godot: { label: 'Godot', hint: 'Put the files in one folder of your Godot 4 project, and use the .tres.' },
  blender: { label: 'Blender', hint: 'Node Wrangler’s Principled Texture Setup wires these files by name.' },
  gltf: { label: 'glTF', hint: 'One .glb file, with the material on a plane. It has no height map.' },
};

/** The default longer side of an animation, at which a sweep with the default step fits in one file. */
const ANIMATION_SIDE = 1024;

const USUAL_QUALITY = 92;

const item = studio.item(id);
const { width = 1, height = 1, role = 'color', maps } = studio.picture(id) ?? {};
const longer = Math.max(width, height);
const task = item && isStep(item) ? taskOf(item.operation) : undefined;
const operation = item && isStep(item) ? findOperation(item.operation) : undefined;
const contents: Partial<Record<ExportRequest['content'], string>> = {
  ...(maps
    ? { picture: `All ${Object.keys(maps).length + 1} maps`, lead: 'The main map alone' }
    : { picture: 'The picture' }),
  ...(operation?.isolateFill && { fill: 'The fill alone, on transparency' }),
  ...(operation?.canSweep && {
    frames: 'A sweep, as frames',
    webp: 'A sweep, as animated WebP',
    gif: 'A sweep, as GIF',
  }),
};

const name = ref(item ? suggestedName(item) : '');
const content = ref<ExportRequest['content']>('picture');
// Not saved in the settings, so that a photo's GPS location is exported only when asked for each time.
const metadata = ref<'usual' | 'all' | 'none'>('usual');
const sweepStep = ref(2.5);
// Not saved either, or the next still picture would be exported at an animation's size.
const animationSide = ref(longer > ANIMATION_SIDE ? ANIMATION_SIDE : undefined);
const [from, to, ...others] = (item && isStep(item) ? (item.inputs.textures ?? []) : []).map(studio.item);
const sweepHint = `from ${from?.name} to ${to?.name}${others.length > 0 ? ', while the rest keep their shares' : ''}`;
const isAnimated = computed(() => content.value === 'webp' || content.value === 'gif');
const isSweep = computed(() => isAnimated.value || content.value === 'frames');
const settings = computed(() => studio.settings);
const remembered = studio.state?.project?.exporting;
const chosenTarget = ref<Target | ''>(remembered?.target ?? '');
const offersTarget = computed(() => maps !== undefined && content.value === 'picture');
const target = computed(() => (offersTarget.value && chosenTarget.value) || undefined);
const offersWeights = computed(() => operation?.canSweep && !isSweep.value && !studio.stale.has(id));
const weights = ref(remembered?.weights ?? false);

// A material starts in a lossless format, whatever the last photo was exported as.
const LOSSLESS: ExportFormat[] = ['png', 'tiff', 'tga'];
const lossless = (wanted: ExportFormat) => (LOSSLESS.includes(wanted) ? wanted : 'png');
const chosenFormat = ref(maps ? lossless(settings.value.exportFormat) : settings.value.exportFormat);
const formats = computed(() => (target.value ? LOSSLESS : (Object.keys(FORMATS) as ExportFormat[])));
const formatId = computed({
  get: () => (target.value ? lossless(chosenFormat.value) : chosenFormat.value),
  set(exportFormat) {
    chosenFormat.value = exportFormat;
    void studio.changeSettings({ exportFormat });
  },
});
const format = computed(() => FORMATS[formatId.value]);
const side = computed({
  get() {
    const scale = settings.value.exportScale;
    if (isAnimated.value) return animationSide.value;
    return scale?.from === longer ? scale.to : undefined;
  },
  set(value) {
    if (isAnimated.value) animationSide.value = value;
    else void studio.changeSettings({ exportScale: value ? { from: longer, to: value } : null });
  },
});
const size = computed(() => {
  const scale = (side.value ?? longer) / longer;
  return [width, height].map((length) => Math.max(1, Math.round(length * scale)));
});
const frames = computed(() => sweepLength(sweepStep.value));
const exceedsPixelLimit = computed(() => isAnimated.value && frames.value * size.value[0] * size.value[1] > MAX_PIXELS);

const suffixOf = (chosen: string) => ({ picture: '', lead: '', fill: '-fill' })[chosen] ?? '-sweep';
watch(content, (now, before) => {
  if (item && name.value === suggestedName(item) + suffixOf(before)) name.value = suggestedName(item) + suffixOf(now);
});

/** A step that still has its default name is named after the imported picture that it derives from. */
function suggestedName(exported: Item): string {
  const root = rootOf(studio.document, exported);
  const isUnnamed = task && root && [TASKS[task].title, 'Spot heal'].includes(exported.name.replace(/ \d+$/, ''));
  return isUnnamed ? `${root.name}-${exported.name.toLowerCase().replaceAll(' ', '-')}` : exported.name;
}

async function submit(): Promise<void> {
  const { exportQuality, exportSrgb } = settings.value;
  const exportFormat = formatId.value;
  const isLossless = !format.value.hasQuality || (exportFormat === 'webp' && exportQuality === 100);
  const request = {
    item: id,
    content: content.value,
    format: exportFormat,
    srgb: exportSrgb,
    target: target.value,
    weights: offersWeights.value ? weights.value : undefined,
    sweepStep: sweepStep.value,
    keepLocation: metadata.value === 'all' || undefined,
    stripMetadata: metadata.value === 'none',
    side: side.value,
    quality: isLossless ? undefined : (exportQuality ?? (exportFormat === 'jpeg' ? undefined : USUAL_QUALITY)),
  };
  dialogs.close();
  if (desktop) {
    const isGltf = target.value === 'gltf';
    const extension = isAnimated.value ? content.value : isGltf ? 'glb' : format.value.extension;
    // The dialog names the first file, so that it asks before an earlier export is replaced.
    const [first] = target.value && !isGltf ? targetFiles(target.value, [role, ...Object.keys(maps ?? {})]) : [];
    const path = await desktop.pickExportPath({
      name: first ? `${name.value}_${first.ending}` : name.value,
      extension,
    });
    if (!path) return;
    const { paths, notices: exportNotices } = await json(api.export.save.$post({ json: { ...request, path } }));
    notices.tell(`Exported ${paths[0]}${paths.length > 1 ? ` and ${paths.length - 1} more` : ''}.`, ...exportNotices);
  } else {
    const file = await json(api.export.download.$post({ json: { ...request, name: name.value } }));
    download(apiUrl(`export/download/${file.id}`), file.name);
    notices.tell(`Exported ${file.name} to your downloads.`, ...file.notices);
  }
}
</script>

<template>
  <ModalDialog title="Export" confirm="Export" :disabled="!name || exceedsPixelLimit" @submit="submit">
    <p v-if="studio.stale.has(id)" class="callout">
      This step has changed since it was drawn. You get the picture as it is shown.
    </p>
    <div class="form">
      <label>Name <input v-model.trim="name" class="field" /></label>
      <label v-if="Object.keys(contents).length > 1">
        Content
        <select v-model="content" class="field">
          <option v-for="(label, value) in contents" :key="value" :value="value">{{ label }}</option>
        </select>
      </label>
      <label v-if="offersTarget">
        For
        <select v-model="chosenTarget" class="field">
          <option value="">Any program: a file for each map</option>
          <option v-for="({ label }, value) in TARGETS" :key="value" :value="value">{{ label }}</option>
        </select>
      </label>
      <label v-if="isSweep">
        Step
        <span class="row">
          <NumberInput
            label="Step"
            :value="sweepStep"
            :min="0.5"
            :max="100"
            :step="0.5"
            unit="%"
            @change="sweepStep = $event ?? 2.5"
          />
          <span class="hint grow">{{ frames }} frames {{ sweepHint }}</span>
        </span>
      </label>
      <label v-if="!isAnimated && target !== 'gltf'">
        Format
        <select v-model="formatId" class="field">
          <option v-for="value in formats" :key="value" :value="value">{{ FORMATS[value].label }}</option>
        </select>
      </label>
      <label v-if="format.hasQuality && !isAnimated">
        Quality
        <span class="row">
          <NumberInput
            label="Quality"
            :placeholder="settings.exportFormat === 'jpeg' ? 'Auto' : String(USUAL_QUALITY)"
            :value="settings.exportQuality ?? undefined"
            :min="1"
            :max="100"
            integer
            @change="studio.changeSettings({ exportQuality: $event ?? null })"
          />
          <span v-if="formatId === 'webp'" class="hint">100 is lossless</span>
          <span v-else-if="formatId === 'jpeg' && !settings.exportQuality" class="hint">As the original, or 92</span>
        </span>
      </label>
      <label>
        Longer side
        <span class="row">
          <NumberInput
            label="Longer side"
            placeholder="As it is"
            :value="side"
            :min="1"
            :max="16384"
            integer
            unit="px"
            @change="side = $event"
          />
          <span class="hint">{{ size.join(' × ') }}</span>
        </span>
      </label>
      <label v-if="offersWeights" data-tip="Where each texture lies, as grey maps and splat maps for a terrain.">
        Weight maps
        <input v-model="weights" type="checkbox" role="switch" />
      </label>
      <label v-if="!isAnimated && !target">
        Convert to sRGB
        <input
          type="checkbox"
          role="switch"
          :checked="settings.exportSrgb"
          @change="studio.changeSettings({ exportSrgb: !settings.exportSrgb })"
        />
      </label>
      <label v-if="!isSweep && !target && task !== 'mix' && item && rootOf(studio.document, item)">
        Metadata
        <select v-model="metadata" class="field">
          <option value="usual">Keep all but the location</option>
          <option value="all">Keep all</option>
          <option value="none">Remove all</option>
        </select>
      </label>
    </div>
    <p v-if="target" class="hint">{{ TARGETS[target].hint }}</p>
    <p v-if="exceedsPixelLimit" class="callout error" role="alert">
      That is too much for one animation. Raise the step, lower the size, or export it as frames.
    </p>
  </ModalDialog>
</template>

<style scoped>
.form {
  display: grid;
  gap: 8px;
}

label {
  display: grid;
  grid-template-columns: 112px minmax(0, 1fr);
  align-items: center;
  min-height: var(--control);
}

.row {
  gap: 10px;
}
</style>
