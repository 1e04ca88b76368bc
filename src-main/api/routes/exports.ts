import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { getItem } from '#core/project/items';
import { InputError } from '#core/runtime/errors';
import { writeExport } from '../../files/export';
import { safeFileName, stemOf } from '../../files/names';
import { checkNothingLost, isStoredAt } from '../../files/originals';
import { originalOfItem } from '../../projects/originals';
import type { Project } from '../../projects/project';
import { drawnPicture } from '../../projects/steps';
import { exportItem, exportNames, exportSchema, weightsOf, type Deliver, type ExportRequest } from '../export';
import type { Studio } from '../studio';
import { pathSchema, valid } from '../validate';

export function exportRoutes(studio: Studio) {
  /** The last download, until the browser comes for it. */
  let waiting: { id: string; name: string; bytes: Uint8Array } | undefined;

  const runExport = (request: ExportRequest, stem: string, deliver: Deliver) =>
    studio.jobs.run({ title: 'Exporting' }, async (watcher, job) => {
      const onCompress = () => {
        job.title = 'Compressing the animation';
        watcher.onProgress(1);
      };
      const { project, scheduler } = studio;
      const { target, weights, content, item } = request;
      // First, as they may be refused.
      const weightMaps = weights ? await weightsOf(project, scheduler, request, stem) : [];
      const notices = await exportItem(project, request, stem, deliver, { ...watcher, onCompress });
      for (const { name, bytes } of weightMaps) await deliver(name, bytes);
      const before = project.exporting;
      const isMaterial = content === 'picture' && drawnPicture(project.document, item).maps;
      const choice = { target: isMaterial ? target : before?.target, weights: weights ?? before?.weights };
      if (!studio.state.project?.readOnly) project.rememberExport(choice);
      return notices;
    });

  return new Hono()
    .post('/export/save', valid('json', exportSchema.extend({ path: pathSchema })), async (c) => {
      const { path, ...request } = c.req.valid('json');
      const folder = dirname(path);
      const chosen = /\.[a-z]{3,4}$/i.test(path) ? stemOf(path) : basename(path);
      // An engine's files all have an ending, and the dialog names the first of them.
      const ending = request.target ? stemOf(exportNames(studio.project, request, 'x')[0]).slice(1) : '';
      const stem = (ending && chosen.endsWith(ending) && chosen.slice(0, -ending.length)) || chosen;
      const paths = exportNames(studio.project, request, stem).map((name) => join(folder, name));
      // If the chosen file exists, the user has agreed in the dialog to replace it and its set. Otherwise none may exist.
      const inTheWay = paths[0] === path && existsSync(path) ? undefined : paths.find((other) => existsSync(other));
      if (inTheWay) throw new InputError(`Exporting would replace ${inTheWay}. Choose another name or folder.`);
      const write = (name: string, bytes: Uint8Array) => writeExport(join(folder, name), bytes);
      const replacesOriginal = await checkOriginal(studio.project, request, paths[0]);
      const notices = await runExport({ ...request, replacesOriginal }, stem, write);
      return c.json({ paths, notices });
    })
    .post('/export/download', valid('json', exportSchema.extend({ name: z.string() })), async (c) => {
      const { name: wanted, ...request } = c.req.valid('json');
      const stem = safeFileName(wanted);
      const files: Record<string, Uint8Array> = {};
      const notices = await runExport(request, stem, (name, bytes) => void (files[name] = bytes));
      const [[name, bytes], ...more] = Object.entries(files);
      const download =
        more.length > 0 ? { name: `${stem}.zip`, bytes: await studio.runner.run('zip', files) } : { name, bytes };
      waiting = { id: randomUUID(), ...download };
      return c.json({ id: waiting.id, name: waiting.name, notices });
    })
    .get('/export/download/:id', (c) => {
      if (waiting?.id !== c.req.param('id')) throw new InputError('That download is over. Export again.');
      const { name, bytes } = waiting;
      const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
      return c.body(new Uint8Array(bytes), 200, {
        'Content-Type': 'application/octet-stream',
        'Content-Disposition': `attachment; filename*=UTF-8''${encoded}`,
      });
    });
}

/** Whether the export replaces the imported file. The system's dialog has asked about that, but not about any loss. */
async function checkOriginal(project: Project, request: ExportRequest, path: string): Promise<boolean> {
  const original = existsSync(path) && (await originalOfItem(project, getItem(project.document, request.item)));
  if (!original || !(await isStoredAt(original, path))) return false;
  await checkNothingLost(project.runner, original, { ...request, path }, 'Export it under another name.');
  return true;
}
