import { inject, provide, ref, type InjectionKey, type Ref } from 'vue';
import type { ParameterValues } from '#core/operations/parameters';

type UsualValues = Readonly<Ref<ParameterValues | undefined>>;

const KEY: InjectionKey<UsualValues> = Symbol('usual values');

/** Gives the controls below this component other values to reset to than the operation's defaults. */
export function provideUsualValues(values: UsualValues): void {
  provide(KEY, values);
}

export function useUsualValues(): UsualValues {
  return inject(KEY, ref());
}
