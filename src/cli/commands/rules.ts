import { RULES } from '../../../rules';
import { ruleList, ruleText } from '../../docs/terminal';
import { UserError } from '../../errors';
import { selects } from '../../lint/rule';
import { adviceForSelector } from '../../lint/selectors';
import { rulesJson } from '../../report/rules-json';
import { quote } from '../../words';

export interface RulesFlags {
  readonly format: 'text' | 'json';
}

export async function rules(selector: string | undefined, { format }: RulesFlags): Promise<void> {
  const advice =
    selector === undefined
      ? undefined
      : adviceForSelector(
          selector,
          RULES.map(({ id }) => id),
        );
  if (advice) throw new UserError(`${quote(selector ?? '')} is no rule or group. ${advice}`);
  const chosen = RULES.filter(({ id }) => selector === undefined || selects(selector, id));
  const named = chosen.find(({ id }) => id === selector);
  if (format === 'json') process.stdout.write(`${JSON.stringify(rulesJson(chosen), null, 2)}\n`);
  else process.stdout.write(named ? await ruleText(named) : ruleList(chosen));
}
