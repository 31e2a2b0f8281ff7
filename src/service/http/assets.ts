// Serves the page and what it loads.
import { readFileSync } from 'node:fs';
import type { FastifyInstance } from 'fastify';
import { drawIcon } from '../../support/draw-icon';
import { builtInExamples } from '../examples';

export function addPage(app: FastifyInstance, folder: URL): void {
  const bundled = (name: string): Buffer => readFileSync(new URL(name, folder));
  const serve = (url: string, type: string, content: Buffer | string): void => {
    app.get(url, { schema: { hide: true } }, (_request, reply) => reply.type(type).send(content));
  };
  serve('/', 'text/html; charset=utf-8', bundled('index.html'));
  serve('/assets/main.js', 'text/javascript; charset=utf-8', bundled('main.js'));
  serve('/assets/style.css', 'text/css; charset=utf-8', bundled('style.css'));
  serve('/assets/icon.png', 'image/png', drawIcon(64));
  serve('/assets/examples.json', 'application/json', JSON.stringify(builtInExamples()));
}
