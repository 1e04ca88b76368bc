import { Hono } from 'hono';
import { z } from 'zod';
import { readMapName } from '#core/image/materials';
import { idSchema } from '#core/project/document';
import { Cancelled, InputError, messageOf } from '#core/work/errors';
import { stemOf } from '../../files/names';
import type { DecodedFile } from '../../files/pictures';
import { decodeText } from '../../files/text';
import { importFiles } from '../../projects/imports';
import { loadMask } from '../../projects/masks';
import type { Studio } from '../studio';
import { readUploads } from '../uploads';
import { valid } from '../validate';

const maskQuery = z.strictObject({ step: idSchema, port: z.string(), merge: z.string() });

export function importRoutes(studio: Studio) {
  return new Hono()
    .post('/import', async (c) => {
      const { files, errors } = await decodeAll(studio, await readUploads(c.req.raw, studio.runner));
      const ids = await studio.inTurn(async () => {
        if (files.length === 0) return [];
        const stem = stemOf(files[0].name);
        if (!studio.state.project) await studio.createNamed((files.length > 1 && readMapName(stem)?.material) || stem);
        return importFiles(studio.project, files, { label: 'Import' });
      });
      return c.json({ state: studio.state, ids, errors, notices: files.flatMap(({ notices }) => notices) });
    })
    .post('/import-text', async (c) => c.json({ text: decodeText(new Uint8Array(await c.req.arrayBuffer())) }))
    .post('/import-mask', valid('query', maskQuery), async (c) => {
      const { merge, ...place } = c.req.valid('query');
      const [read] = await readUploads(c.req.raw, studio.runner);
      if (!read) throw new InputError('Choose a picture to use as the mask.');
      const file = await read();
      const notices = await studio.inTurn(() => loadMask(studio.project, place, file, { label: 'Load mask', merge }));
      return c.json({ state: studio.state, notices });
    });
}

/** A bad file is reported, and does not keep the others out. */
function decodeAll(studio: Studio, readers: (() => Promise<DecodedFile>)[]) {
  return studio.jobs.run({ title: 'Opening' }, async ({ signal, onProgress }) => {
    const files: DecodedFile[] = [];
    const errors: string[] = [];
    for (const [index, read] of readers.entries()) {
      await read().then(
        (file) => files.push(file),
        (error: unknown) => errors.push(messageOf(error)),
      );
      if (signal.aborted) throw new Cancelled();
      onProgress((index + 1) / readers.length);
    }
    return { files, errors };
  });
}
