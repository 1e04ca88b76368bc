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
  /** The item last viewed in each recent project, latest first. Only its id is kept, so the project may be moved. */
  viewed: z.array(z.looseObject({ item: z.string(), workspace: z.string() })).catch([]),
  theme: z.enum(['system', 'dark', 'light']).catch('dark'),
  /** Null until one is chosen, which gives a size that suits the picture. */
  brushSize: z.number().min(1).max(2000).nullable().catch(null),
  spotHeal: z.boolean().catch(false),
  exportFormat: z.enum(EXPORT_FORMATS).catch('png'),
  /** Null until one is chosen, with which a JPEG follows its original. */
  exportQuality: z.int().min(1).max(100).nullable().catch(null),
  /** The longer side before and after, in pixels. It applies only to pictures of the size `from`, so others are not shrunk. */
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

/** The settings that last between launches. Losing them loses no work, so a failure to read or write is ignored. */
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

  /** Applies the changes to the file's present contents, which another window may have changed. */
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

  flush(): Promise<void> {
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
