import type { GraphNode } from '#core/operations/graph/document';
import { settingsOf } from '#core/operations/graph/kinds/index';
import type { SettingMeta } from '#core/operations/graph/kinds/kind';
import { graphNodes } from '#core/operations/graph/nodes';
import { describeParameters, type Parameter } from '#core/operations/parameters';
import { appliesNow } from '../../inspector/parameters';

export type Setting = Parameter & Pick<SettingMeta, 'usualRange'>;

const settingCache = new Map<string, Setting[]>();

/** The settings that affect the node now: those that apply, and that no wire overrides. */
export function settingsToShow({ kind, settings, inputs }: GraphNode): Setting[] {
  const all = settingCache.get(kind) ?? describeParameters({ ...graphNodes, parameters: settingsOf(kind) });
  settingCache.set(kind, all);
  return all.filter((setting) => appliesNow(setting, settings) && !(setting.name in inputs));
}
