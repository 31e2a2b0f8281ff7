import { fact } from '../../package/package';
import { runsImage } from '../shell/commands/docker';
import { dockerCommands } from './commands';
import { composeFiles } from './compose-files';
import { containersOfRun, memoryLimitsOf, settingsOfOthers } from './run';
import { merged, type Containers } from './specs';

/** What all the package's containers publish and mount, by whichever command or file. */
export const containersOf = fact(async (pkg): Promise<Containers> => {
  const commands = dockerCommands(pkg);
  const fromRuns = commands.filter(runsImage).map((command) => containersOfRun(pkg, command));
  const limits = commands
    .filter(({ object, verb }) => object === 'container' && ['run', 'create', 'update'].includes(verb))
    .flatMap(memoryLimitsOf);
  const { files, unseen } = composeFiles(pkg);
  // The YAML library is loaded only for a package that needs it.
  const fromFiles = files.length > 0 ? (await import('./compose')).containersOfCompose(pkg.tree, files) : {};
  const settings = [...commands.flatMap(settingsOfOthers), ...unseen];
  return merged([...fromRuns, fromFiles, { memoryLimits: limits, settings, mayUseOtherPorts: unseen.length > 0 }]);
});
