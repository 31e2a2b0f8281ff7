import { fact } from '../../package/fact';
import { dockerCommands } from './commands';
import { composeFiles } from './compose-files';
import { containersOfRun } from './run';
import { merged, type Containers } from './specs';

/** What all the package's containers publish and mount, by whichever command or file. */
export const containersOf = fact(async (pkg): Promise<Containers> => {
  const commands = dockerCommands(pkg);
  const fromRuns = commands
    .filter(({ tool, verb }) => verb === 'run' || (tool === 'docker' && verb === 'create'))
    .map((command) => containersOfRun(pkg, command));
  const files = composeFiles(pkg);
  // The YAML library is loaded only for a package that needs it.
  const fromFiles = files.length > 0 ? files.map((await import('./compose')).containersOfCompose) : [];
  const isComposeUnseen = files.length === 0 && commands.some(({ tool }) => tool === 'compose');
  return merged([...fromRuns, ...fromFiles, { published: [], mounts: [], mayUseOtherPorts: isComposeUnseen }]);
});
