import { sh } from '../../../rules/data/sample-scripts';
import { files } from '../../helpers/rule-tester';

export const DAEMON = '/usr/local/AppCentral/notes/bin/notesd';

export const hook = (name: string, ...lines: string[]) => files({ [`CONTROL/${name}.sh`]: sh(...lines) });
export const startStop = (...lines: string[]) => hook('start-stop', ...lines);
