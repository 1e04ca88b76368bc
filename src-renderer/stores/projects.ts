import { defineStore } from 'pinia';
import type { Problem } from '#main/api/state';
import { api, json, RequestError } from '../host/client';
import { desktop } from '../host/desktop';
import { baseName } from '../host/files';
import { useDialogs } from './dialogs';
import { useNotices } from './notices';
import { useSelection } from './selection';
import { useStudio } from './studio';

/** Opening, creating, moving and closing projects. */
export const useProjects = defineStore('projects', () => {
  const studio = useStudio();
  const dialogs = useDialogs();
  const notices = useNotices();

  const post = (route: 'new' | 'open' | 'save-as' | 'recover' | 'follow' | 'forget-recent', path: string) =>
    studio.enqueue(() => studio.send(api.project[route].$post({ json: { path } })));

  function askForPlace(title: string, confirm: string, name: string): Promise<string | undefined> {
    return (
      desktop?.pickProjectPlace({ name }) ?? dialogs.show<string>({ kind: 'place', request: { title, confirm, name } })
    );
  }

  function askForProject(title: string): Promise<string | undefined> {
    return desktop?.pickProject() ?? dialogs.show<string>({ kind: 'place', request: { title, confirm: 'Open' } });
  }

  async function create(): Promise<void> {
    if (!(await mayLeave())) return;
    const path = await askForPlace('New project', 'Create', 'Untitled');
    if (path) await post('new', path);
  }

  async function open(given?: string): Promise<void> {
    if (!(await mayLeave())) return;
    const path = given ?? (await askForProject('Open a project'));
    try {
      if (path) await post('open', path);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      await reportProblem(error.problem);
    }
  }

  /** Asks where a recent project has moved to, opens it, and replaces its old path in the list. */
  async function findRecent(lost: string): Promise<void> {
    const path = await askForProject(`Where is “${baseName(lost)}” now?`);
    if (!path) return;
    await open(path);
    if (studio.project && studio.project.path !== lost && path.startsWith(studio.project.path))
      await forgetRecent(lost);
  }

  const forgetRecent = (path: string) => post('forget-recent', path);

  async function locateMoved(): Promise<void> {
    const path = await askForProject(`Where is “${studio.project?.name}” now?`);
    if (path) await post('follow', path);
  }

  async function reportProblem({ message, recoverable }: Problem): Promise<void> {
    if (!recoverable) return notices.fail(message);
    const text = `${message}\n\nThe last good save is intact. If you open it, the damaged file is kept beside it.`;
    if (await dialogs.confirm({ title: 'This project is damaged', text, confirm: 'Open the last good save' })) {
      await post('recover', recoverable);
    }
  }

  async function openSample(): Promise<void> {
    if (!(await mayLeave())) return;
    await studio.enqueue(() => studio.send(api.project.sample.$post()));
    useSelection().open(studio.document.steps[0]?.id);
  }

  async function startPatterns(): Promise<void> {
    await studio.enqueue(() => studio.send(api.project.patterns.$post()));
    useSelection().switchTo('pattern');
  }

  async function save(): Promise<void> {
    await studio.enqueue(() => studio.send(api.project.save.$post()));
  }

  async function saveAs(): Promise<void> {
    const path = await askForPlace('Save the project as', 'Save', `${studio.project?.name} copy`);
    if (!path) return;
    await post('save-as', path);
    notices.tell(`You are now working in ${path}.`);
  }

  async function close(discard = false): Promise<void> {
    if (discard || (await mayLeave()))
      await studio.enqueue(() => studio.send(api.project.close.$post({ json: { discard } })));
  }

  /** Asks before discarding edits that could not be saved. */
  async function mayLeave(): Promise<boolean> {
    const state = studio.project?.save;
    if (state?.status !== 'failed') return true;
    const text = `${state.message}\n\nIf you leave the project now, the edits since its last save are lost.`;
    const agreed = await dialogs.confirm({ title: 'Not saved', text, confirm: 'Discard the edits', dangerous: true });
    if (agreed) await close(true);
    return agreed;
  }

  async function clearUnused(): Promise<void> {
    const { bytes } = await studio.enqueue(() => json(api.project['clear-unused'].$post()));
    notices.tell(bytes > 0 ? `Freed ${(bytes / 1e6).toFixed(1)} MB.` : 'There were no unused results to clear.');
  }

  return {
    create,
    open,
    findRecent,
    forgetRecent,
    locateMoved,
    reportProblem,
    openSample,
    startPatterns,
    save,
    saveAs,
    close,
    clearUnused,
  };
});
