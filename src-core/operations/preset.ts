import { z } from 'zod';

/** A file of assets/presets/TASK. The command line finds it by its name, without `.json`, or by its title. */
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
