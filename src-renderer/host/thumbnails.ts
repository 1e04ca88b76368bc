import type { Box } from '#core/numeric/box';
import { apiUrl } from './client';

/** The URL of a stored picture, or of a part of it, at no more than `side` pixels. */
export function thumbnailUrl(file: string, side: number, part?: Box): string {
  return apiUrl('thumbnail', { file, side, ...(part && { box: [part.x, part.y, part.width, part.height].join() }) });
}
