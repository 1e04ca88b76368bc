import type { Kernel, Work } from './work';

/** Anything of fewer pixels is done before another thread could start. */
export function isWorthSharing(pixels: number): boolean {
  return pixels >= 2 ** 20;
}

/** Runs a kernel's pieces, on several threads if they work on many pixels in all. */
export async function share<Job>(pixels: number, kernel: Kernel<Job>, job: Job, pieces: number, work: Work) {
  if (isWorthSharing(pixels)) return work.parallelFor(kernel, job, pieces);
  for (let piece = 0; piece < pieces; piece++) kernel.run(job, piece, work.checkpoint);
}
