import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { dockerFiles } from '../../src/rehearsal/docker/client';
import { startDocker } from '../../src/rehearsal/docker/stand-in';
import { scratch } from './disk';
import { lacks } from './tools';

const lent = new Map(dockerFiles().map((file) => [file.path, 'hostPath' in file ? file.hostPath : file.text]));
const compose = lent.get('/usr/libexec/docker/compose-1') ?? lent.get('/usr/local/bin/docker-compose');

/** As `lacks`, for the client and a Compose, which may be a plugin and so not on PATH. */
export const lacksCompose = () => lacks('docker', compose ?? 'docker-compose');

/** A stand-in that closes when the test ends, on a NAS that has only `paths`. */
export async function standIn({ paths = [] as string[], hasOtherApps = false } = {}) {
  const folder = scratch();
  const socketPath = join(folder, 'docker.sock');
  const made: string[] = [];
  const disk = {
    exists: async (path: string) => [...paths, ...made].includes(path),
    makeFolder: async (path: string) => void made.push(path),
  };
  const docker = await startDocker(socketPath, disk, hasOtherApps);
  onTestFinished(() => docker.close());
  writeFileSync(join(folder, 'config.json'), lent.get('/root/.docker/config.json') ?? '{}');

  /** One request, such as `call('POST /containers/create', { Image: 'x' })`. A string is sent as it is. */
  const call = (route: string, body?: unknown) =>
    new Promise<{ status: number; body: ReturnType<typeof JSON.parse> }>((resolve, reject) => {
      const [method, path] = route.split(' ');
      const headers = { 'Content-Type': 'application/json' };
      request({ socketPath, method, path, headers, agent: false }, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        const isOneValue = /^[[{].*\n$/.test(text);
        resolve({ status: response.statusCode!, body: isOneValue ? JSON.parse(text) : text });
      })
        .on('error', reject)
        .end(typeof body === 'string' ? body : JSON.stringify(body));
    });

  /** Pulls the image "app", and makes a container of it. */
  const create = async (name: string, HostConfig = {}, config = {}) => {
    await call('POST /images/create?fromImage=app');
    return call(`POST /containers/create?name=${name}`, { Image: 'app', HostConfig, ...config });
  };
  const run = async (name: string, HostConfig = {}, config = {}) => {
    await create(name, HostConfig, config);
    return call(`POST /containers/${name}/start`);
  };

  /** Runs a script with the real client, and with the real Compose as `compose`. Gives what it printed. */
  const shell = (script: string) =>
    new Promise<string>((resolve, reject) => {
      const env = { PATH: process.env.PATH, DOCKER_HOST: `unix://${socketPath}`, DOCKER_CONFIG: folder, compose };
      const whole = `compose() { "$compose" -p notes "$@"; }\n${script}`;
      execFile('sh', ['-ec', whole], { cwd: folder, env }, (error, out) =>
        error ? reject(error) : resolve(out.trim()),
      );
    });

  const running = () => docker.state().containers.flatMap(({ name, isRunning }) => (isRunning ? [name] : []));
  return { ...docker, folder, socketPath, made, call, create, run, shell, running };
}
