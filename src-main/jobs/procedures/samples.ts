import type { Picture } from '#core/image/picture';
import type { SampleName } from '#core/generators/samples/index';
import type { Work } from '#core/runtime/work';

export async function drawSample({ name }: { name: SampleName }, work: Work): Promise<Picture> {
  const samples = await import('#core/generators/samples/index');
  return samples.drawSample(name, work);
}
