import type { MenuCommand } from '#main/desktop/bridge';
import { useView } from '../canvas/view';
import { copyPicture } from '../host/clipboard';
import { desktop } from '../host/desktop';
import { useDialogs } from '../stores/dialogs';
import { useEditing } from '../stores/editing';
import { useIntake } from '../stores/intake';
import { useNotices } from '../stores/notices';
import { useProjects } from '../stores/projects';
import { useSelection } from '../stores/selection';
import { useStudio } from '../stores/studio';

export type CommandName = MenuCommand | 'save' | 'copy';

export interface Command {
  label: string;
  /** The first is the one to show. */
  keys?: string[];
  enabled?: () => unknown;
  run: () => unknown;
}

/** What the menus, the top bar and the keyboard can do in any workspace. */
export function useCommands(): Record<CommandName, Command> {
  const studio = useStudio();
  const projects = useProjects();
  const editing = useEditing();
  const dialogs = useDialogs();
  const selection = useSelection();
  const view = useView();
  const intake = useIntake();
  const notices = useNotices();
  const inProject = () => studio.project;
  const hasPicture = () => studio.picture(selection.id);
  const hasView = () => view.camera;

  async function save(): Promise<void> {
    await projects.save();
    notices.tell('Saved. Mottle also saves by itself after every edit.');
  }

  async function copy(): Promise<void> {
    await copyPicture(selection.id ?? '');
    notices.tell('Copied the picture.');
  }

  return {
    newProject: { label: 'New project…', keys: desktop && ['Mod+N'], run: projects.create },
    openProject: { label: 'Open project…', keys: ['Mod+O'], run: () => projects.open() },
    importPictures: { label: 'Import pictures…', keys: ['Mod+I'], run: () => intake.openFiles() },
    export: {
      label: 'Export…',
      keys: ['Mod+E'],
      enabled: hasPicture,
      run: () => dialogs.show({ kind: 'export', item: selection.id ?? '' }),
    },
    copy: { label: 'Copy the picture', keys: ['Mod+C'], enabled: hasPicture, run: copy },
    save: { label: 'Save', keys: ['Mod+S'], enabled: inProject, run: save },
    saveAs: { label: 'Save as…', keys: ['Mod+Shift+S'], enabled: inProject, run: projects.saveAs },
    clearUnused: { label: 'Clear unused files', enabled: inProject, run: projects.clearUnused },
    closeProject: { label: 'Close project', enabled: inProject, run: () => projects.close() },
    undo: {
      label: 'Undo',
      keys: ['Mod+Z'],
      enabled: () => studio.project?.undo,
      run: () => editing.undoRedo('undo'),
    },
    redo: {
      label: 'Redo',
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      enabled: () => studio.project?.redo,
      run: () => editing.undoRedo('redo'),
    },
    zoomIn: { label: 'Zoom in', keys: ['Mod+='], enabled: hasView, run: () => view.zoomBy(1) },
    zoomOut: { label: 'Zoom out', keys: ['Mod+-'], enabled: hasView, run: () => view.zoomBy(-1) },
    zoomFit: { label: 'Fit in the window', keys: ['Mod+0'], enabled: hasView, run: view.zoomFit },
    zoomActual: { label: 'Actual pixels', keys: ['Mod+1'], enabled: hasView, run: view.zoomActual },
    showShortcuts: { label: 'Keyboard shortcuts', keys: ['?'], run: () => dialogs.show({ kind: 'shortcuts' }) },
  };
}

export function isEnabled({ enabled }: Command): boolean {
  return !enabled || Boolean(enabled());
}
