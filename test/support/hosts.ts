import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mottle-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Just enough of the API to give a host something to save. `send` fetches a path relative to the page. */
export function client(send) {
  async function post(path, body) {
    const response = await send(`api/${path}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
  const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8"/></svg>';
  return {
    post,
    state: async () => (await send('api/state')).json(),
    /** Makes a project with one picture, saved. `rename` then leaves an edit that is not saved yet. */
    async createProject(path) {
      await post('project/new', { path });
      const { ids } = await post('import', `${JSON.stringify([{ name: 'a.svg', size: picture.length }])}\n${picture}`);
      await post('project/save');
      return {
        path,
        rename: (name) => post('edit', { edit: { kind: 'rename', id: ids[0], name }, change: { label: 'Rename' } }),
        savedName: (folder = path) => JSON.parse(readFileSync(join(folder, 'project.mottle'), 'utf8')).inputs[0].name,
      };
    },
  };
}
