import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EMPTY_DOCKER } from '../../../src/package/docker-record';
import { lacksCompose, standIn } from '../../helpers/docker';
import { lacks } from '../../helpers/tools';

describe.skipIf(lacks('docker'))('the real client', () => {
  test('makes, finds and removes a container and its image as hooks do', async () => {
    const docker = await standIn();
    const found = await docker.shell(`
      docker info >/dev/null
      docker create -it --name=Notes -p 39876:80 --restart unless-stopped ghcr.io/example/notes:1.2 >/dev/null
      docker cp config.json Notes:/etc/
      docker start Notes
      docker port Notes 80
      docker inspect -f '{{.State.Running}} {{.State.Health.Status}} {{.HostConfig.RestartPolicy.Name}}' Notes
      docker ps --filter 'name=^/Notes$' --filter ancestor=ghcr.io/example/notes:1.2 --format '{{.Image}}'
      docker images --format '{{.Tag}}' 'ghcr.io/*/notes'`);
    expect(found.split('\n')).toEqual([
      'Notes',
      '0.0.0.0:39876',
      'true healthy unless-stopped',
      'ghcr.io/example/notes:1.2',
      '1.2',
    ]);
    await docker.shell(`
      id=$(docker container ls -a | awk '/Notes/ { print $1 }')
      docker kill "$id"
      docker rm "$id"
      docker rmi "$(docker images | awk '/notes/ { print $3 }')"`);
    expect([docker.state(), docker.takeEdges()]).toEqual([EMPTY_DOCKER, []]);
  });

  test('fails with the words of a refusal', async () => {
    const docker = await standIn();
    await expect(docker.shell('docker run -d -p 81:80 one; docker run -d -p 81:80 two')).rejects.toThrow(
      'port is already allocated',
    );
    await expect(docker.shell('docker start ""')).rejects.toThrow();
    expect(docker.takeEdges()).toEqual([]);
  });

  test('never waits for a program in a container', async () => {
    const docker = await standIn();
    const said = await docker.shell(`
      docker run -d --rm --name web app >/dev/null
      echo input | docker exec -i web cat
      docker logs -f web
      docker run --rm tool print-config
      docker stop web`);
    expect([said, docker.state().containers, docker.takeEdges().length]).toEqual(['web', [], 3]);
  });

  test('prunes what is unused, and no named volume', async () => {
    const docker = await standIn();
    await docker.shell(`
      docker network create net
      docker create --network net -v data:/data -v /cache old
      docker run -d --name web app
      docker system prune -af --volumes`);
    expect(docker.state()).toMatchObject({
      containers: [{ name: 'web' }],
      images: [{ names: ['app:latest'] }],
      networks: [],
      volumes: [{ name: 'data' }],
    });
  });
});

describe.skipIf(lacksCompose())('the real Compose', () => {
  test('brings a project up, makes a changed service anew, and takes it all down', async () => {
    const docker = await standIn();
    const services = {
      db: { image: 'postgres:17', volumes: ['data:/data'], healthcheck: { test: 'true' } },
      web: {
        image: 'example/notes:${TAG:-1}',
        ports: ['39876:80'],
        volumes: ['/share/Notes/files:/files'],
        networks: ['default', 'front'],
        depends_on: { db: { condition: 'service_healthy' } },
      },
    };
    const project = { services, volumes: { data: {} }, networks: { front: {} } };
    writeFileSync(join(docker.folder, 'docker-compose.yml'), JSON.stringify(project));

    await docker.shell('compose up -d; docker inspect notes_db_1');
    const [db, web] = docker.state().containers;
    expect(docker.running()).toEqual(['notes-db-1', 'notes-web-1']);
    expect(web).toMatchObject({ project: 'notes', ports: [{ port: 39876 }] });
    expect(docker.made).toEqual(['/share/Notes/files']);

    await docker.shell('compose stop; TAG=2 compose up -d');
    expect(docker.state().containers).toMatchObject([
      db,
      { name: web.name, image: 'example/notes:2', isRunning: true },
    ]);

    await docker.shell('TAG=2 compose down -v --rmi all; docker rmi example/notes:1');
    expect([docker.state(), docker.takeEdges()]).toEqual([EMPTY_DOCKER, []]);
  });
});
