import { computed, type ComputedRef } from 'vue';
import { findOperation } from '#core/operations/list';
import { describeParameters, type Parameter, type ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import { useEditing } from '../stores/editing';

const parameterCache = new Map<string, Parameter[]>();

export function parametersOfOperation(id: string): Parameter[] {
  const parameters = parameterCache.get(id) ?? describeParameters(findOperation(id));
  parameterCache.set(id, parameters);
  return parameters;
}

export function appliesNow({ onlyWhen }: Parameter, values: ParameterValues): boolean {
  return !onlyWhen || onlyWhen.is.includes(values[onlyWhen.parameter]);
}

/** Whether a parameter belongs in a preset: it sets the look, and does not depend on the particular pictures. */
export function isStyle({ kind }: Parameter): boolean {
  return ['number', 'switch', 'choice', 'ramp'].includes(kind);
}

export function tipOf({ description, term }: Parameter): string {
  return term ? `${description}\nIn the literature: ${term}.` : description;
}

export function stepSizeOf({
  step,
  min,
  max,
  integer,
}: {
  step?: number;
  min: number;
  max: number;
  integer: boolean;
}): number {
  return step ?? (integer ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50)));
}

interface ParameterHandle<Value> {
  value: ComputedRef<Value | undefined>;
  /** One move of a drag, which `done` ends. Undefined goes back to the default. */
  slide(value: Value | undefined): void;
  done(): void;
  set(value: Value | undefined): void;
}

/** Reads and writes one parameter of a step. */
export function useParameter<Value>(step: () => Step, name: string): ParameterHandle<Value> {
  const editing = useEditing();

  function slide(value: Value | undefined): void {
    const title = parametersOfOperation(step().operation).find((parameter) => parameter.name === name)?.title;
    void editing.setParameters(step(), { [name]: value ?? null }, title ?? name);
  }

  function set(value: Value | undefined): void {
    slide(value);
    editing.endGesture();
  }

  const value = computed(() => editing.parametersOf(step())[name] as Value | undefined);
  return { value, slide, done: editing.endGesture, set };
}
