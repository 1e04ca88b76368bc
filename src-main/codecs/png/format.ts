import type { Channels } from '#core/image/raster';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

export const COLOUR_TYPES: Record<Channels, number> = { 1: 0, 2: 4, 3: 2, 4: 6 };
export const INDEXED_COLOUR_TYPE = 3;
