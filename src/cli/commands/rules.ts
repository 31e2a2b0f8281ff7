import { RULES } from '../../../rules';
import { RULE_IDS } from '../../../rules/ids';
import { rulesJson } from '../../report/rules/json';
import { ruleList, ruleText } from '../../report/rules/terminal';
import { adviceForSelector, selects } from '../../settings/selectors';
import { UserError } from '../../support/errors';
import { quote } from '../../support/wording';

export interface RulesFlags {
  readonly format: 'text' | 'json';
}

export async function rules(selector: string | undefined, { format }: RulesFlags): Promise<void> {
  const advice = selector === undefined ? undefined : adviceForSelector(selector, RULE_IDS);
  if (advice) throw new UserError(`${quote(selector ?? '')} is no rule or group. ${advice}`);
  const chosen = RULES.filter(({ id }) => selector === undefined || selects(selector, id));
  const named = chosen.find(({ id }) => id === selector);
  if (format === 'json') process.stdout.write(`${JSON.stringify(rulesJson(chosen), null, 2)}\n`);
  else process.stdout.write(named ? await ruleText(named) : ruleList(chosen));
}
