import fs from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { EXPORT_FORMATS } from '../codecs/formats';
import { writeAtomically } from '../files/atomic';
import { decodeText } from '../files/text';

const MAX_RECENT = 12;

const presetSchema = z.looseObject({ operation: z.string(), name: z.string(), parameters: z.looseObject({}) });

// Each field falls back alone, so one bad value does not cost the others. Fields of a later release are kept.
const settingsSchema = z.looseObject({
  recent: z.array(z.string()).catch([]),
  /** The item that each of those last had in view, latest first. By its id alone, so that it outlasts a move. */
  viewed: z.array(z.looseObject({ item: z.string(), workspace: z.string() })).catch([]),
  theme: z.enum(['system', 'dark', 'light']).catch('dark'),
  /** Null until one is chosen, which gives a size that suits the picture. */
  brushSize: z.number().min(1).max(2000).nullable().catch(null),
  spotHeal: z.boolean().catch(false),
  exportFormat: z.enum(EXPORT_FORMATS).catch('png'),
  exportQuality: z.int().min(1).max(100).catch(92),
  /** Longer sides in pixels. It holds for pictures of that size alone, or a photo would leave as small as a texture did. */
  exportScale: z
    .object({ from: z.int().min(1), to: z.int().min(1).max(16384) })
    .nullable()
    .catch(null),
  exportSrgb: z.boolean().catch(false),
  presets: z.array(presetSchema).catch([]),
  /** Where the last native dialog ended. */
  lastFolder: z.string().nullable().catch(null),
});

export type Settings = z.infer<z.ZodObject<typeof settingsSchema.shape>>;

/** What is remembered between launches. Losing it loses no work, so a file that cannot be read or written is let be. */
export class SettingsFile {
  values: Settings = settingsSchema.parse({});
  private readonly path: string;
  private writing = Promise.resolve();

  constructor(folder: string) {
    this.path = join(folder, 'settings.json');
  }

  async load(): Promise<void> {
    this.values = (await this.read()) ?? this.values;
  }

  /** Over what is in the file now, which another window may have changed. */
  change(changes: Partial<Settings> | ((current: Settings) => Partial<Settings>)): Promise<void> {
    this.writing = this.writing.then(async () => {
      await this.load();
      this.values = settingsSchema.parse({
        ...this.values,
        ...(typeof changes === 'function' ? changes(this.values) : changes),
      });
      await writeAtomically(this.path, `${JSON.stringify(this.values, undefined, 2)}\n`).catch(() => {});
    });
    return this.writing;
  }

  settled(): Promise<void> {
    return this.writing;
  }

  noteRecent(path: string): Promise<void> {
    return this.change(({ recent }) => ({ recent: [...new Set([path, ...recent])].slice(0, MAX_RECENT) }));
  }

  forgetRecent(path: string): Promise<void> {
    return this.change(({ recent }) => ({ recent: recent.filter((other) => other !== path) }));
  }

  private async read(): Promise<Settings | undefined> {
    try {
      return settingsSchema.parse(JSON.parse(decodeText(await fs.readFile(this.path))));
    } catch {
      return undefined;
    }
  }
}
