import type { Size } from '../../image/box';
import type { Kernel, Work } from '../../work/work';

/** Anything smaller is done before another thread could start. */
export function isWorthSharing({ width, height }: Size): boolean {
  return width * height >= 2 ** 20;
}

/** Runs a kernel's pieces, on several threads if the picture that they work on is large. */
export async function share<Job>(size: Size, kernel: Kernel<Job>, job: Job, pieces: number, work: Work): Promise<void> {
  if (isWorthSharing(size)) return work.spread(kernel, job, pieces);
  for (let piece = 0; piece < pieces; piece++) kernel.run(job, piece, work.checkpoint);
}
