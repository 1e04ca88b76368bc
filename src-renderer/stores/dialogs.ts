import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { ProjectInput } from '#core/project/document';

export interface Question {
  title: string;
  text: string;
  confirm: string;
  dangerous?: boolean;
}

export interface PlaceRequest {
  title: string;
  confirm: string;
  /** The name to suggest for a new folder. Without it, an existing project is to be chosen. */
  name?: string;
}

type Dialog =
  | { kind: 'question'; question: Question }
  | { kind: 'place'; request: PlaceRequest }
  | { kind: 'name'; title: string }
  | { kind: 'export'; item: string }
  | { kind: 'maps'; input: ProjectInput }
  | { kind: 'shortcuts' };

/** The one open dialog. `show` resolves with the value that `close` is given. */
export const useDialogs = defineStore('dialogs', () => {
  const current = shallowRef<Dialog>();
  let answer: (value: unknown) => void = () => {};

  function show<Answer>(dialog: Dialog): Promise<Answer | undefined> {
    answer(undefined);
    current.value = dialog;
    return new Promise((resolve) => (answer = resolve as typeof answer));
  }

  function close(value?: unknown): void {
    current.value = undefined;
    answer(value);
  }

  const confirm = async (question: Question) => (await show<boolean>({ kind: 'question', question })) === true;

  return { current, show, close, confirm };
});
