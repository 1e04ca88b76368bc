import { RULE_EXTENSIONS } from '#core/engines/learned/rule';
import { tidyRule } from '#core/engines/learned/rule-text';
import { pickText } from '../../host/files';

/** Asks for a rule file, and gives its text once it has been checked. */
export function pickRule(): Promise<string | undefined> {
  return pickText(RULE_EXTENSIONS, tidyRule);
}
