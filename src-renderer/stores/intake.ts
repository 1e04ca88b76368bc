import { defineStore } from 'pinia';
import { MAX_TEXTURES } from '#core/operations/mix/task';
import { api, json } from '../host/client';
import type { PickedFile } from '../host/files';
import { useTextures } from '../mix/textures';
import { useLibrary } from './library';
import { useProjects } from './projects';
import { useSelection } from './selection';

/** Handles files that are opened, dropped or pasted, according to the current workspace. */
export const useIntake = defineStore('intake', () => {
  const library = useLibrary();
  const selection = useSelection();
  const projects = useProjects();
  const textures = useTextures();

  async function isProject(file: PickedFile): Promise<boolean> {
    if (typeof file !== 'string') return false;
    const listing = await json(api.folder.$get({ query: { path: file } })).catch(() => undefined);
    return listing?.isProject === true;
  }

  /** Without files, it asks for them. */
  async function openFiles(files?: PickedFile[]): Promise<void> {
    if (files?.length === 1 && (await isProject(files[0]))) return projects.open(files[0] as string);
    const mix = selection.workspace === 'mix' ? selection.step : undefined;
    const ids = await library.importFiles(files);
    if (ids.length === 0) return;
    if (mix) await textures.add(mix, ids);
    else if (selection.workspace === 'mix' && ids.length > 1) await textures.start(ids.slice(0, MAX_TEXTURES));
    else selection.open(ids[0]);
  }

  return { openFiles };
});
