import { describe, expect, it } from 'vitest';
import { actionsOf, commandFrom, unwrap } from '../../../src/analysis/shell/commands/actions';
import { dockerCallOf, runsImage } from '../../../src/analysis/shell/commands/docker';
import { isProbe } from '../../../src/analysis/shell/commands/kinds';
import { hasTrait, optionsOf } from '../../../src/analysis/shell/commands/table';
import { resolvePath, UNKNOWN, UNSET } from '../../../src/analysis/shell/values/value';

const nas = {
  resolve: resolvePath,
  isFolder: (path: string) => path === '/data',
  isOwn: (path: string) => path.startsWith('/app/'),
};
const command = (line: string) => commandFrom(line.split(' '), { file: 'hook.sh' }, '/srv');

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
    ['cp a /data', ['use read /srv/a', 'need-folder /data', 'create /data/a file /srv/a skipsFolders']],
    ['sudo -u admin rm -rf ../old', ['remove /old recursive']],
    ['echo /etc/hosts', []],
    [
      'curl -fsSL --retry 3 -o /data/a https://example.org/a',
      ['need-folder /data', 'create /data/a file', 'download url https://example.org/a'],
    ],
    ['wget -q -i list -O -', ['download url list isIndirect']],
    ['git clone --depth 1 example.org:a src', ['edit /srv/src', 'download git example.org:a', 'unseen']],
    ['git pull', ['download git pull isIndirect', 'unseen']],
    ['git status', ['unseen']],
    ['pip3.11 install flask -r needs.txt', ['download pip flask', 'download pip needs.txt isIndirect', 'unseen']],
    ['/app/venv/bin/python -m pip install flask', ['download pip flask', 'unseen']],
    ['pip install --no-index flask', ['unseen']],
    ['python3 tool.py install flask', ['use read /srv/tool.py', 'unseen']],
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
    ['/app/bin/python3 tool.py', ['use read /srv/tool.py', 'unseen']],
    ['notesd', ['unseen']],
    [`docker compose ${UNKNOWN} down`, ['unseen']],
    ['docker update notes', []],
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

  it('takes a plain command for one of root, in the folder that is given', () => {
    expect(command('LONG=1 notesd --a=b')).toMatchObject({
      type: 'command',
      user: 'root',
      cwd: '/srv',
      path: undefined,
      feeders: [],
      assignments: [{ value: 'LONG=1' }],
    });
    expect(commandFrom(['./a=b'], { file: '' })).toMatchObject({ name: 'a=b', path: '/a=b' });
    expect(command('A=1 B=2')).toMatchObject({ name: '', args: [], assignments: [{}, {}] });
  });

  it('keeps what an outer wrapper does, and stops at eight of them', () => {
    const inner = (line: string) =>
      unwrap({ words: line.split(' ').map((value) => ({ value, at: { file: '' } })), wrappers: [], assignments: [] });
    expect(inner('start-stop-daemon -S -b -m -p a.pid -x nice -- notesd')).toMatchObject({
      detaches: true,
      pidFile: { value: 'a.pid' },
    });
    expect(['nice setsid notesd', 'nice nohup notesd'].map((line) => inner(line).detaches)).toEqual([true, undefined]);
    expect(inner(`${UNSET} mkdir a`).words).toMatchObject([{ value: 'mkdir' }, { value: 'a' }]);
    expect(inner(`${'nice '.repeat(9)}notesd`).words).toHaveLength(2);
  });

  it("leaves a script's options to the script", () => {
    expect(optionsOf(command('sh setup.sh -n')).operands).toHaveLength(2);
  });

  it.each([
    [
      'client',
      'mysql mysqldump mariadb-admin ssh-keyscan curl-arm redis-cli notesctl',
      'mysqld mysqld_safe mariadbd sshd clip libcurl',
    ],
    ['prints', 'echo log_daemon_msg', 'catalog_a_msg log_a_msgs'],
    ['interpreter', 'python python3.11 php8', 'pythonista ipython3 python3-config constructor'],
  ] as const)('knows a %s by the family of its name', (trait, members, others) => {
    expect(`${members} ${others}`.split(' ').filter((name) => hasTrait(name, trait))).toEqual(members.split(' '));
  });

  it.each([
    ['pidof notesd', true],
    ['killall -0 notesd', true],
    ['killall notesd', false],
    ['start-stop-daemon -K -t -n notesd', true],
    ['start-stop-daemon -K --test -n notesd', true],
    ['start-stop-daemon -T -n notesd', true],
    ['start-stop-daemon --status -n notesd', true],
    ['xargs -0', false],
    ['start-stop-daemon -K -n notesd', false],
    ['docker container inspect notes', true],
    ['docker start info', false],
  ])('takes "%s" for a probe: %s', (line, expected) => {
    expect(isProbe(command(line))).toBe(expected);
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
    ['docker', 'system '],
    ['docker images -q', 'image ls'],
    ['docker volume list', 'volume ls'],
    ['docker service create --name notes image -v', 'container create image -v'],
    ['docker update --memory 1g notes', 'container update notes'],
    ['docker-compose -p notes config', 'compose config'],
    ['docker compose up --attach web -d db', 'compose up db'],
    ['docker compose create --force-recreate web', 'compose create web'],
    ['docker start -a -d notes', 'container start notes'],
    ['docker run --build-arg a --init-path b image', 'container run image'],
  ])('%s', (line, expected) => {
    const call = dockerCallOf(command(line));
    expect([call?.object, call?.verb, ...(call?.options.operands.map(({ value }) => value) ?? [])].join(' ')).toBe(
      expected,
    );
  });

  it("give a stack's files as Compose's, and start it in the background", () => {
    const call = dockerCallOf(command('docker stack up -c a.yml --compose-file b.yml notes'));
    expect(call?.general.all('-f').map(({ value }) => value)).toEqual(['a.yml', 'b.yml']);
    expect(call?.options.has('-d')).toBe(true);
  });

  it('make a container of an image with run, and with create for a container', () => {
    const lines = ['run a', 'compose run a', 'create a', 'compose create', 'network create a', 'start a'];
    expect(lines.filter((line) => runsImage(dockerCallOf(command(`docker ${line}`))!))).toEqual(lines.slice(0, 3));
  });

  it('are not those of a program that names docker', () => {
    expect(dockerCallOf(command('which docker'))).toBeUndefined();
  });
});
