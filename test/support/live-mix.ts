import { render } from '#core/image/render';
import { wholeOf } from '#core/numeric/box';
import { openLiveEngine } from '#core/operations/mix/live';
import { parseParameters } from '#core/operations/parameters';
import { unpack } from '#core/runtime/serialise';
import { quietWork } from '#core/runtime/work';
import { drawTile } from '#main/jobs/procedures/display';
import { packBlendView, packViewStack } from '#main/jobs/procedures/mix';

async function run(operation, inputs, values) {
  const { drawing, liveState } = await operation.run(inputs, parseParameters(operation, values), {
    seed: 1,
    work: quietWork,
  });
  return { stack: liveState, picture: await render(drawing, quietWork) };
}

/** What the window has after a mix was drawn with these values. `close` it. */
export async function openLive(
  operation,
  inputs,
  values,
  { rect = undefined, roles = [null], withSpares = true } = {},
) {
  const { stack } = await run(operation, inputs, values);
  const request = { stack, rect: rect ?? { box: wholeOf(stack), level: 0 }, roles, withSpares };
  const packed = await (operation.id === 'mix.blend' ? packBlendView : packViewStack)(request, quietWork);
  return openLiveEngine(unpack(packed));
}

/**
 * Moves the controls from one set of values to another. Gives the window's drawings of one map from fine to coarse,
 * each beside the engine's picture as the window would show that.
 */
export async function liveAndFinal(operation, inputs, from, to, { rect = undefined, role = null } = {}) {
  const live = await openLive(operation, inputs, from, {
    rect,
    roles: [role],
    withSpares: 'keepWhole' in to || 'layout' in to,
  });
  // Nothing of one drawing may stay for the next.
  live.planFor(from).prepare();
  const drawings = live.planFor(to).prepare();
  live.close();
  const { picture } = await run(operation, inputs, to);
  const source = { raster: role ? picture.maps[role] : picture, look: role ? 'data' : 'colour' } as const;
  return Promise.all(
    drawings.map(async ({ rect, results: [drawn] }) => ({
      drawn,
      expected: { ...drawn, samples: new Uint8Array(await drawTile({ ...source, ...rect })) },
    })),
  );
}
