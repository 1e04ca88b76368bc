import { Hono } from 'hono';
import { z } from 'zod';
import { hasMaps } from '#core/image/materials';
import { idSchema, inputSchema } from '#core/project/document';
import { Cancelled, InputError, messageOf } from '#core/runtime/errors';
import { groupByFolder } from '../../files/bundles';
import type { DecodedFile } from '../../files/pictures';
import { decodeImportedText } from '../../files/text';
import { importFiles, newId } from '../../projects/imports';
import { loadMask } from '../../projects/masks';
import { assignRoles } from '../../projects/materials';
import { relink } from '../../projects/missing';
import type { Studio } from '../studio';
import { readUploads, readUploadsAndBundles } from '../uploads';
import { valid } from '../validate';
import { afterChange } from './projects';

const maskQuery = z.strictObject({ step: idSchema, port: z.string(), merge: z.string() });
const rolesRequest = z.strictObject({ item: idSchema, files: inputSchema.shape.originals.unwrap() });

export function importRoutes(studio: Studio) {
  return new Hono()
    .post('/import', async (c) => {
      const { files, errors } = await decodeAll(studio, await readUploadsAndBundles(c.req.raw, studio.runner));
      const { ids, notices } = await studio.inTurn(async () => {
        if (files.length === 0) return { ids: [], notices: [] };
        const sets = groupByFolder(files, ({ name }) => name);
        if (!studio.state.project) await studio.createNamed((sets.find(hasMaps) ?? sets[0]).name);
        const imported = await importFiles(studio.project, files, { label: 'Import' });
        if (studio.state.project?.missing.length) await studio.inspect();
        return imported;
      });
      return c.json({
        state: studio.state,
        ids,
        errors,
        notices: [...files.flatMap((file) => file.notices), ...notices],
      });
    })
    .post('/import-roles', valid('json', rolesRequest), async (c) => {
      const { item, files } = c.req.valid('json');
      const notices = await studio.inTurn(() => assignRoles(studio.project, item, files, newId, { label: 'Set maps' }));
      return c.json({ state: studio.state, notices });
    })
    .post('/import-relink', valid('query', z.strictObject({ file: z.string(), item: idSchema })), async (c) => {
      const file = await readOne(studio, c.req.raw);
      return afterChange(c, studio, async () => {
        await relink(studio.project, c.req.valid('query'), file, { label: 'Relink' });
        await studio.inspect();
      });
    })
    .post('/import-text', async (c) => c.json({ text: decodeImportedText(new Uint8Array(await c.req.arrayBuffer())) }))
    .post('/import-mask', valid('query', maskQuery), async (c) => {
      const { merge, ...place } = c.req.valid('query');
      const file = await readOne(studio, c.req.raw);
      const notices = await studio.inTurn(() => loadMask(studio.project, place, file, { label: 'Load mask', merge }));
      return c.json({ state: studio.state, notices });
    });
}

async function readOne(studio: Studio, request: Request): Promise<DecodedFile> {
  const [read] = await readUploads(request, studio.runner);
  if (!read) throw new InputError('Choose a picture.');
  return read();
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
