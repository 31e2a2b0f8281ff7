import { UserError } from '../../support/errors';

/** An archive that is cut, corrupt or of another kind. `lint` makes a finding of it. */
export class UnreadableError extends UserError {
  constructor(
    readonly problem: string,
    readonly advice = 'Copy or download it again, or pack it again.',
  ) {
    super(`${problem} ${advice}`);
  }
}
