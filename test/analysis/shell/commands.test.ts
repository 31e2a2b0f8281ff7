import { describe, expect, it } from 'vitest';
import { actionsOf, commandFrom } from '../../../src/analysis/shell/commands/actions';
import { dockerCallOf } from '../../../src/analysis/shell/commands/docker';
import { isProbe } from '../../../src/analysis/shell/commands/kinds';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import { resolvePath } from '../../../src/analysis/shell/values/value';

const nas = {
  resolve: resolvePath,
  isFolder: (path: string) => path === '/data',
  isOwn: (path: string) => path.startsWith('/app/'),
};
const command = (line: string) => commandFrom(line.split(' '), { file: 'hook.sh' }, '/work');

/** Each action as its type and the values of its other fields, without the flags that are off. */
function actions(line: string): string[] {
  return actionsOf(command(line), nas).map((action) =>
    Object.entries(action)
      .filter(([key, value]) => value && !['arg', 'args', 'at', 'command', 'spec', 'user'].includes(key))
      .map(([key, value]: [string, unknown]) =>
        value === true ? key : typeof value === 'string' ? value : (value as { value: string }).value,
      )
      .join(' '),
  );
}

describe('what a command does, from its words alone', () => {
  it.each([
    ['cp a /data', ['use read /work/a', 'need-folder /data', 'create /data/a file /work/a']],
    ['sudo -u admin rm -rf ../old', ['remove /old recursive']],
    ['echo /etc/hosts', []],
    [
      'curl -fsSL --retry 3 -o /data/a https://example.org/a',
      ['need-folder /data', 'create /data/a file', 'download url https://example.org/a'],
    ],
    ['wget -q -i list -O -', ['download url list isIndirect']],
    ['git clone --depth 1 example.org:a src', ['edit /work/src', 'download git example.org:a', 'unseen']],
    ['git pull', ['download git pull isIndirect', 'unseen']],
    ['git status', ['unseen']],
    ['pip3.11 install flask -r needs.txt', ['download pip flask', 'download pip needs.txt isIndirect', 'unseen']],
    ['/app/venv/bin/python -m pip install flask', ['download pip flask', 'unseen']],
    ['pip install --no-index flask', ['unseen']],
    ['python3 tool.py install flask', ['use read /work/tool.py', 'unseen']],
    ['npm ci', ['download npm ci isIndirect', 'unseen']],
    ['useradd -g users -s none notes', ['account add user notes']],
    ['delgroup notes', ['account remove group notes']],
    ['addgroup notes users', ['account modify user notes']],
    ['usermod -a -G users notes', ['account modify user notes']],
    ['kill -9 12', ['signal pid 12']],
    ['kill -0 12', []],
    ['kill -s 0 12', []],
    ['killall -q notesd', ['signal name notesd']],
    ['pkill -f notes', ['signal command-line notes']],
    ['pkill -u admin notes', ['signal pattern notes']],
    ['start-stop-daemon -K -p a.pid -n notesd', ['signal pid-file a.pid']],
    ['start-stop-daemon -K -x notesd', ['signal program notesd']],
    ['start-stop-daemon -K -t -n notesd', []],
    ['/app/bin/install a /data/b', ['use mention /data/b', 'unseen']],
    ['docker rm exec', []],
    ['docker exec notes true', ['unseen']],
  ])('%s', (line, expected) => {
    expect(actions(line)).toEqual(expected);
  });

  it('looks through assignments and wrappers', () => {
    expect(command('A=1 nohup start-stop-daemon -S -c notes -d /app -x bin/notesd -- -v')).toMatchObject({
      name: 'notesd',
      path: '/app/bin/notesd',
      user: 'notes',
      wrappers: ['nohup', 'start-stop-daemon'],
      assignments: [{ value: 'A=1' }],
      args: [{ value: '-v' }],
    });
  });

  it.each([
    ['pidof notesd', true],
    ['killall -0 notesd', true],
    ['killall notesd', false],
    ['start-stop-daemon -K -t -n notesd', true],
    ['start-stop-daemon -K -n notesd', false],
    ['docker container inspect notes', true],
    ['docker start info', false],
  ])('takes "%s" for a probe: %s', (line, expected) => {
    expect(isProbe(command(line))).toBe(expected);
  });

  it('knows a program under the name of its version, and no other that only starts alike', () => {
    expect(['python3.11', 'pythonista', 'constructor'].map((name) => hasTrait(name, 'interpreter'))).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe("Docker's arguments", () => {
  it.each([
    ['docker -H sock start logs', 'container start logs'],
    ['docker container remove -f network', 'container rm network'],
    ['docker stop -t 5 notes', 'container stop notes'],
    ['docker start --attach notes', 'container start notes'],
    ['docker run -d --name exec -p 1:2 notes -v', 'container run notes -v'],
    ['docker exec -u 0 -it notes ls -l', 'container exec notes ls -l'],
    ['docker rmi notes', 'image rm notes'],
    ['docker network create -d macvlan lan', 'network create lan'],
    ['docker compose -f up -p run down -v', 'compose down'],
    ['docker-compose up -d web', 'compose up web'],
    ['docker stack deploy -c a.yml notes', 'compose up'],
    ['docker info', 'system info'],
  ])('%s', (line, expected) => {
    const call = dockerCallOf(command(line));
    expect([call?.object, call?.verb, ...(call?.options.operands.map(({ value }) => value) ?? [])].join(' ')).toBe(
      expected,
    );
  });

  it('are not those of a program that names docker', () => {
    expect(dockerCallOf(command('which docker'))).toBeUndefined();
  });
});
