import type { Size } from '../../numeric/box';
import { commonFormat } from '../../image/colour';
import { holdsColour } from '../../image/materials';
import { isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, createRaster, type Raster } from '../../image/raster';
import type { Work } from '../../runtime/work';
import { average, quantile, readChannel, visiblePart, type VisiblePart } from './channels';
import type { OutputChannel } from './tones';

/** A map of the result, still black, and its channels in the order in which to make them. */
interface PlannedMap {
  role?: string;
  target: Raster;
  outputs: PlannedOutput[];
}

interface PlannedOutput extends OutputChannel {
  /** In a colour map, the channel on whose tone the histograms of the other two are conditioned. */
  guide?: OutputChannel;
}

/** The lead, and then every map that all the samples have. */
export function planMaps(samples: Picture[], size: Size, work: Work): PlannedMap[] {
  const visible = samples.map((sample, i) => {
    work.checkpoint();
    return visiblePart(sample, samples.length > 1 ? `Sample ${i + 1}` : 'The sample', work);
  });
  const maps = Object.keys(samples[0].maps ?? {}).flatMap((role) => {
    const rasters = samples.flatMap((sample) => sample.maps?.[role] ?? []);
    return rasters.length === samples.length ? [planMap(role, rasters, visible, size, work)] : [];
  });
  return [planMap(samples[0].role, samples, visible, size, work), ...maps];
}

/** Of such a map only x and y are filtered: z follows from them. */
export function holdsVectors({ role, target }: Omit<PlannedMap, 'outputs'>): boolean {
  return isNormalMap(role) && colourChannels(target) === 3;
}

/** Whether two channels are equal in every sample, as in a grey picture stored as RGB. */
export function areIdentical(a: OutputChannel, b: OutputChannel): boolean {
  return a.samples.every(({ values }, sample) => {
    const others = b.samples[sample].values;
    return values.length === others.length && values.every((value, i) => value === others[i]);
  });
}

function planMap(
  role: string | undefined,
  rasters: Raster[],
  visible: VisiblePart[],
  size: Size,
  work: Work,
): PlannedMap {
  const format = commonFormat(rasters);
  const colours = colourChannels(format);
  const profile = rasters.find((raster) => raster.profile && colourChannels(raster) === colours)?.profile;
  const target = createRaster(size, { ...format, profile });
  const indices = [0, 1, 2, 3]
    .slice(0, format.channels)
    .filter((index) => index !== 2 || !holdsVectors({ role, target }));
  const outputs = indices.map((index) => {
    const samples = rasters.map((raster, i) => {
      work.checkpoint();
      return readChannel(raster, visible[i], format, index);
    });
    return { target, index, samples };
  });
  if (colours === 1 || !holdsColour(role)) return { role, target, outputs };
  const [guide, ...guided] = outputs.slice(0, 3).sort((a, b) => interquartileRange(b) - interquartileRange(a));
  return { role, target, outputs: [guide, ...guided.map((output) => ({ ...output, guide })), ...outputs.slice(3)] };
}

/** Ranks the channels as guides. Unlike the deviation, it is low for one that is black but for a few highlights. */
function interquartileRange({ samples }: OutputChannel): number {
  return average(samples, ({ sorted }) => quantile(sorted, 0.75) - quantile(sorted, 0.25));
}
