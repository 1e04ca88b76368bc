import type { Kernel, Work } from '../../runtime/work';

/** A kernel's job whose piece n is row `firstRow + n`. */
export type RowJob<Job> = Job & { firstRow: number };

const ROWS_AT_A_TIME = 512;

/** Shares rows among the threads, in batches so that there is progress to report. */
export async function spreadRows<Job>(kernel: Kernel<RowJob<Job>>, job: Job, rows: number, work: Work): Promise<void> {
  for (let firstRow = 0; firstRow < rows; firstRow += ROWS_AT_A_TIME) {
    const count = Math.min(ROWS_AT_A_TIME, rows - firstRow);
    await work.parallelFor(kernel, { ...job, firstRow }, count);
    work.progress((firstRow + count) / rows);
  }
}
