import type { Picture } from '#core/image/picture';
import type { SampleName } from '#core/samples/index';
import type { Work } from '#core/work/work';

export async function drawSample({ name }: { name: SampleName }, work: Work): Promise<Picture> {
  const samples = await import('#core/samples/index');
  return samples.drawSample(name, work);
}
