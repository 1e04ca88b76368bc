import { Hono } from 'hono';
import { z } from 'zod';
import type { Playhead } from '#core/generators/automata/playback';
import type { Settings } from '#core/generators/automata/settings';
import { automatonCells, MAX_FRAMES } from '#core/operations/automaton/cells';
import { canonical } from '#core/project/recipe';
import { writeExport } from '../../files/export';
import type { Studio } from '../studio';
import { pathSchema, valid } from '../validate';

/** It names no step, as playing runs ahead of the one in the project. */
const runSchema = z.strictObject({ parameters: automatonCells.parameters, seed: z.int().min(0) });

const filmSchema = runSchema.extend({
  from: z.int().min(0),
  frames: z.int().min(1).max(MAX_FRAMES),
  framesPerSecond: z.number(),
  format: z.enum(['webp', 'gif']),
  /** Without one, the reply is the file. */
  path: pathSchema.optional(),
});

interface Played {
  settings: Settings;
  seed: number;
  playhead: Playhead;
}

/** Nothing here changes the project. */
export function automatonRoutes(studio: Studio) {
  let last: Played | undefined;

  return new Hono()
    .post('/automaton/frame', valid('json', runSchema), async (c) => {
      const { parameters, seed } = c.req.valid('json');
      const from = last && leadsTo(last, parameters, seed) ? last.playhead : undefined;
      const frame = await studio.runner.run('playCells', { parameters, seed, from }, { signal: c.req.raw.signal });
      const { shades, population, playhead } = frame;
      last = { settings: parameters, seed, playhead };
      return bytesWith(shades, { view: playhead.view, population });
    })
    .post('/automaton/rle', valid('json', runSchema), async (c) => {
      const { text } = await studio.jobs.run({ title: 'Listing the cells' }, (watcher) =>
        studio.runner.run('listCells', c.req.valid('json'), watcher),
      );
      return c.json({ text });
    })
    .post('/automaton/film', valid('json', filmSchema), async (c) => {
      const { path, format, framesPerSecond, ...film } = c.req.valid('json');
      const { bytes, notices } = await studio.jobs.run({ title: 'Exporting' }, async (watcher) => {
        const frames = await studio.runner.run('filmCells', film, watcher);
        return studio.runner.run('animate', { frames, format, framesPerSecond }, watcher);
      });
      if (path) await writeExport(path, bytes);
      return bytesWith(path ? new Uint8Array() : bytes, { notices });
    });
}

function bytesWith(bytes: Uint8Array, about: object): Response {
  const headers = { 'Content-Type': 'application/octet-stream', 'X-About': encodeURIComponent(JSON.stringify(about)) };
  return new Response(new Uint8Array(bytes), { headers });
}

/** Whether the wanted run passes through the state that was played last, so that it can resume from there. */
function leadsTo(played: Played, wanted: Settings, seed: number): boolean {
  const { step, strokes: known } = played.playhead.snapshot;
  // The settings that change only the display, or the length of the run, are left out.
  const evolutionKey = ({ strokes = [], colourBy, ...settings }: Settings) =>
    canonical([
      { ...settings, steps: 0, span: 0, ramp: 0, cellSize: 0, gap: 0 },
      strokes.slice(0, known),
      colourBy === 'state',
    ]);
  return (
    seed === played.seed &&
    wanted.steps >= step &&
    evolutionKey(wanted) === evolutionKey(played.settings) &&
    (wanted.strokes ?? []).slice(known).every((stroke) => stroke.step >= step)
  );
}
