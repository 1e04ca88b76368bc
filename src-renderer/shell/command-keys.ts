import { useEventListener } from '@vueuse/core';
import { desktop, isMac } from '../host/desktop';
import { useDialogs } from '../stores/dialogs';
import { useStudio } from '../stores/studio';
import { isEnabled, useCommands, type CommandName } from './commands';
import { isTyping, matches } from './keys';

/** The same keys mean something else to a text field. */
const TEXT_COMMANDS: CommandName[] = ['undo', 'redo', 'copy'];
/** On macOS both the native menu and the page get a key press. The second, within this time, is ignored. */
const DUPLICATE_MS = 50;

/** Runs commands from the keyboard and from the native menu. */
export function useCommandKeys(): void {
  const commands = useCommands();
  const dialogs = useDialogs();
  const studio = useStudio();
  let last = { name: '', from: '', at: 0 };

  function run(name: CommandName, from: 'key' | 'menu'): void {
    const isDuplicate = isMac && last.name === name && last.from !== from && performance.now() - last.at < DUPLICATE_MS;
    last = { name, from, at: performance.now() };
    // A queued edit may be the first that can be undone.
    const possible = isEnabled(commands[name]) || (name === 'undo' && studio.project && studio.waiting > 0);
    if (!isDuplicate && !dialogs.current && possible) commands[name].run();
  }

  useEventListener('keydown', (event) => {
    const names = Object.keys(commands) as CommandName[];
    const name = names.find((candidate) => commands[candidate].keys?.some((keys) => matches(event, keys)));
    if (!name || (isTyping(event) && (TEXT_COMMANDS.includes(name) || name === 'showShortcuts'))) return;
    if (name === 'copy' && getSelection()?.toString()) return;
    event.preventDefault();
    run(name, 'key');
  });
  desktop?.onCommand((name) => run(name, 'menu'));
}
