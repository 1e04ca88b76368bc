import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { emitEvent } from './fake-electron';
import { startShell } from './start-shell';

async function startWithProject() {
  const shell = await startShell();
  const project = await shell.api.createProject(join(shell.home, 'Wall'));
  const choose = (label) =>
    shell.dialog.showMessageBox.mockImplementation(async (_window, { buttons }) => ({
      response: buttons.indexOf(label),
    }));
  const ended = () => expect.poll(() => shell.app.exitCode, { timeout: 30_000 }).toBe(0);
  const asked = (times = 1) =>
    expect.poll(() => shell.dialog.showMessageBox.mock.settledResults.length, { timeout: 30_000 }).toBe(times);
  return { ...shell, project, choose, ended, asked };
}

test.each([
  ['closing the window', ({ window }) => window.close()],
  ['quitting', ({ app }) => app.quit()],
  ['the end of a Windows session', ({ window }) => expect(emitEvent(window, 'query-session-end')).toBe(false)],
])('%s first saves the edit that the page still holds', async (_name, end) => {
  const shell = await startWithProject();
  const send = vi.fn(async () => void (await shell.project.rename('Held')));
  shell.page.bridge.onClosing(send);
  end(shell);
  end(shell);
  expect(shell.window.destroyed).toBe(false);
  await shell.ended();
  expect([shell.project.savedName(), send.mock.calls.length]).toEqual(['Held', 1]);
  expect(shell.dialog.showMessageBox).not.toHaveBeenCalled();
});

test('a page that hangs does not keep the window open', async () => {
  const { page, window, project, ended } = await startWithProject();
  await project.rename('Late');
  page.bridge.onClosing(() => new Promise(() => {}));
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  window.close();
  vi.advanceTimersByTime(5000).useRealTimers();
  await ended();
  expect(project.savedName()).toBe('Late');
});

test('when the save fails, the user can stay and save elsewhere', async () => {
  const { page, window, project, dialog, api, home, choose, asked, ended } = await startWithProject();
  const commands = vi.fn();
  page.bridge.onCommand(commands);
  rmSync(join(project.path, 'project.mottle'));
  await project.rename('Precious');

  choose('Keep Working');
  window.close();
  await asked();
  const { detail, buttons, cancelId } = dialog.showMessageBox.mock.lastCall[1];
  expect([detail, buttons[cancelId]]).toEqual([expect.stringContaining('moved or deleted'), 'Keep Working']);

  choose('Save Elsewhere…');
  window.close();
  await asked(2);
  expect([window.destroyed, commands.mock.calls]).toEqual([false, [['saveAs']]]);
  await api.post('project/save-as', { path: join(home, 'Rescued') });
  window.close();
  await ended();
  expect(project.savedName(join(home, 'Rescued'))).toBe('Precious');
});

test('when the page cannot send its edits, the user can give them up', async () => {
  const { page, window, dialog, choose, ended } = await startWithProject();
  page.bridge.onClosing(() => Promise.reject(new Error('The stroke was refused.')));
  choose('Discard Edits and Close');
  window.close();
  await ended();
  expect(dialog.showMessageBox.mock.lastCall[1].detail).toBe('The stroke was refused.');
});

test('a slow disk is asked about, and the studio lives on for a user who stays', async () => {
  const { window, studio, project, dialog, choose, asked, api } = await startWithProject();
  let wake;
  void studio.inTurn(() => new Promise((resolve) => (wake = resolve)));
  choose('Keep Working');
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  window.close();
  await vi.advanceTimersByTimeAsync(20_000);
  vi.useRealTimers();
  await asked();
  expect(dialog.showMessageBox.mock.lastCall[1].detail).toContain('too long');
  wake();
  await project.rename('Still here');
  await api.post('project/save');
  expect([window.destroyed, project.savedName()]).toEqual([false, 'Still here']);
});
