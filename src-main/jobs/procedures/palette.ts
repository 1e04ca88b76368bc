import type { Mask } from '#core/image/mask';
import type { Picture } from '#core/image/picture';
import { coloursToKeep, keepColours, type KeptColours, type PaletteChoice } from '#core/image/pixel-art';
import { render } from '#core/image/render';
import { isCollage, type Drawing, type SeamCorrection } from '#core/image/source-map';
import type { Inputs, Operation } from '#core/operations/operation';
import type { ParameterValues } from '#core/operations/parameters';
import type { Work } from '#core/runtime/work';

interface PalettePlan {
  kept?: KeptColours;
  /** The source map counts the inputs, so each pixel can keep to its own input's colours. */
  byInput?: boolean;
  editsInPlace?: boolean;
  notices: string[];
}

/** What an operation's `palette` setting means for these inputs. */
export function paletteFor(operation: Operation, inputs: Inputs, parameters: ParameterValues): PalettePlan {
  const choice = parameters.palette as PaletteChoice | undefined;
  if (!choice) return { notices: [] };
  const ports = Object.entries(operation.inputs).filter(([, { kind }]) => kind !== 'mask');
  // A picture beside a list of textures is a guide, and gives no colours.
  const copied = ports[0][1].kind === 'pictures' ? ports.slice(0, 1) : ports;
  const pictures = copied.flatMap(([name]) => (inputs[name] as Picture | Picture[] | undefined) ?? []);
  const kept = coloursToKeep(pictures, choice, inputs.mask as Mask | undefined);
  const isRefused = !kept && choice === 'keep';
  const notices = isRefused ? ['There is no palette to keep: that needs 8-bit pictures of at most 256 colours.'] : [];
  return { kept, byInput: operation.tintOriginsBy === 'input', editsInPlace: operation.editsInPlace, notices };
}

export async function renderInPalette(
  drawing: Drawing,
  { kept, byInput, editsInPlace }: PalettePlan,
  work: Work,
): Promise<Picture> {
  if (!kept) return render(drawing, work);
  if (!isCollage(drawing)) return keepColours(drawing, kept);
  const correctSeams = editsInPlace ? onlyRestoring(drawing.correctSeams) : undefined;
  const picture = await render(kept.isCrisp ? { ...drawing, correctSeams } : drawing, work);
  return keepColours(picture, kept, byInput ? drawing.map.input : undefined);
}

/** A heal may fill more than its mask, and leave it to its correction to put the photo back. Only that part is kept. */
function onlyRestoring(correct: SeamCorrection | undefined): SeamCorrection {
  return async (gathered, sources, ...rest) => {
    const { samples, channels } = gathered;
    const copied = samples.slice();
    await correct?.(gathered, sources, ...rest);
    const photo = sources[0].samples;
    for (let at = 0; at < samples.length; at += channels) {
      let isRestored = true;
      for (let c = at; c < at + channels; c++) isRestored &&= samples[c] === photo[c];
      if (!isRestored) for (let c = at; c < at + channels; c++) samples[c] = copied[c];
    }
  };
}
