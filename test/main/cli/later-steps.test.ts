import fs from 'node:fs';
import { expect, test } from 'vitest';
import { applyEdit } from '#core/project/edits';
import { staleSteps } from '#core/project/recipe';
import { Project } from '#main/projects/project';
import { picture, put, report, workIn } from '../../support/command';
import { noise, paint, pixelAt } from '../../support/pictures';
import { EDIT, runner } from '../projects/support';

const SIDE = 64;
const rolled = (raster) =>
  paint(SIDE, SIDE, (x, y) => pixelAt(raster, (x + SIDE / 2) % SIDE, (y + SIDE / 2) % SIDE), raster.depth);

/** The place of the greatest value, which is where a spike lies. */
const peakOf = ({ samples }) => samples.indexOf(Math.max(...samples));

const BLUR = {
  title: 'Blur',
  description: 'Blurs a picture.',
  group: 'Tests',
  operation: 'graph.nodes',
  parameters: {
    graph: {
      nodes: [
        { id: 'picture', kind: 'picture' },
        { id: 'blur', kind: 'blur', inputs: { input: 'picture' } },
        { id: 'result', kind: 'result', inputs: { input: 'blur' } },
      ],
    },
  },
};

// A step keeps a picture tiling if it makes no difference where the edges lie.
test.each(['graph blur.json --tile --picture', 'even'])(
  'Tiling: after "%s", a tile still tiles and has not shifted',
  async (words) => {
    await workIn({ 'blur.json': JSON.stringify(BLUR), 'sample.png': noise(SIDE, SIDE, 1, 1) });
    await report('grow sample.png --engine spectral --tile -o grown.png');
    const grown = await picture('grown.png');
    const tile = paint(SIDE, SIDE, (x, y) => (x === 1 && y === 62 ? 255 : 20 + (pixelAt(grown, x, y)[0] >> 5)));
    await put('tile.png', tile);
    await put('rolled.png', rolled(tile));
    await report(`${words} tile.png -o a.png`);
    await report(`${words} rolled.png -o b.png`);
    const [a, b] = [await picture('a.png'), await picture('b.png')];
    const tolerance = a.depth === 16 ? 257 : 1;
    expect(Math.max(...rolled(a).samples.map((value, i) => Math.abs(value - b.samples[i])))).toBeLessThanOrEqual(
      tolerance,
    );
    expect(peakOf(a)).toBe(peakOf(tile));
  },
);

test('Seeds: a noise node that is moved, saved and reopened gives the same pixels', async () => {
  await workIn();
  await report('graph marble --size 48x48 --project Wall -o first.png');
  const project = await Project.open('Wall', runner);
  const [{ id, parameters }]: any[] = project.document.steps;
  const node = parameters.graph.nodes.find(({ kind }) => kind === 'noise').id;
  project.update(
    applyEdit(project.document, { kind: 'changeStep', id, parameters: { layout: [{ node, x: 321, y: 9 }] } }),
    EDIT,
  );
  await project.close();
  const { document } = await Project.open('Wall', runner);
  expect([document.steps[0].parameters.layout, staleSteps(document).size]).toEqual([[{ node, x: 321, y: 9 }], 0]);
  await report('run Wall -o again.png');
  expect(fs.readFileSync('again.png')).toEqual(fs.readFileSync('first.png'));
});
