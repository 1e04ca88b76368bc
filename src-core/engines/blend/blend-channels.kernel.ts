import { whiteOf, type Raster } from '../../image/raster';
import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { ChannelBlender, type BlendFrame } from './channel';
import { readerOf, writeChannel } from './samples';

/** Blends one channel of one map in each chunk. */
export interface BlendJob {
  frame: BlendFrame;
  shares: number[];
  channels: { channel: number; layers: Raster[]; surfaces: (Raster | undefined)[]; result: Raster }[];
}

export default {
  name: 'blend-channels',
  run({ frame, shares, channels }, chunk, checkpoint) {
    const { channel, layers, surfaces, result } = channels[chunk];
    withArena((arena) => {
      const blender = new ChannelBlender(arena, frame, checkpoint);
      const sources = layers.map((raster, k) => {
        const layer = readerOf(arena, raster, channel);
        return {
          layer,
          statistics: blender.measure(layer),
          surface: surfaces[k] && readerOf(arena, surfaces[k], channel),
        };
      });
      const low = Math.min(0, ...sources.map(({ statistics }) => statistics.tones[0]));
      writeChannel(arena, result, channel, blender.blend(sources, frame, shares, whiteOf(result) / 2), low, checkpoint);
    });
  },
} satisfies Kernel<BlendJob>;
