import type { Kernel } from '#core/runtime/work';
import { createRequestHandler } from './request-handler';

const kernels = import.meta.glob<Kernel<unknown>>('../../src-core/**/*.kernel.ts', { import: 'default' });

/** The entry of every pool thread. A thread that only helps with chunks loads neither procedures nor codecs. */
export default createRequestHandler({
  loadProcedures: () => import('./procedures'),
  loadKernel(name) {
    const path = Object.keys(kernels).find((path) => path.endsWith(`/${name}.kernel.ts`));
    if (!path) throw new Error(`No file is named ${name}.kernel.ts.`);
    return kernels[path]();
  },
});
