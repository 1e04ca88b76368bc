import { z } from 'zod';

/** A file of assets/presets/TASK. Its name, without `.json`, is what the command line calls it. */
export const presetSchema = z.strictObject({
  title: z.string(),
  /** One sentence, with the figure or section of the paper that it comes from. */
  description: z.string(),
  /** Its heading in the gallery. */
  group: z.string(),
  operation: z.string(),
  parameters: z.record(z.string(), z.unknown()),
  seed: z.int().min(0).optional(),
});

export type Preset = z.infer<typeof presetSchema>;
