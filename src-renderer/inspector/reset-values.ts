import { inject, provide, ref, type InjectionKey, type Ref } from 'vue';
import type { ParameterValues } from '#core/operations/parameters';

type ResetValues = Readonly<Ref<ParameterValues | undefined>>;

const KEY: InjectionKey<ResetValues> = Symbol('reset values');

/** Gives the controls below this component other values to reset to than the operation's defaults. */
export function provideResetValues(values: ResetValues): void {
  provide(KEY, values);
}

export function useResetValues(): ResetValues {
  return inject(KEY, ref());
}
