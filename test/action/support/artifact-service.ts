// A stand-in for the artifact service and its blob storage.
import { createHash } from 'node:crypto';
import { bodyOf, StandIn, type Reply, type Request } from './stand-in';

const claims = Buffer.from(JSON.stringify({ scp: 'Actions.Results:run-1:job-1' })).toString('base64url');
export const RUNTIME_TOKEN = `e30.${claims}.signature`;

export const sha256 = (bytes: Buffer | string) => createHash('sha256').update(bytes).digest('hex');

interface Artifact {
  id: number;
  name: string;
  job: string;
  expiresAt?: string;
  blocks: Map<string, Buffer>;
  bytes: Buffer;
  isFinal: boolean;
}

const ok = (body: unknown): Reply => ({ status: 200, body });

export class ArtifactService extends StandIn {
  artifacts: Artifact[] = [];
  /** GitHub does not say whether it lists an artifact before it is finalized. */
  listsUnfinished = false;
  #lastId = 100;

  get names() {
    return this.artifacts.filter(({ isFinal }) => isFinal).map(({ name }) => name);
  }

  protected serve(request: Request): Reply {
    const blob = /^PUT \/account\/container\/(\d+)$/.exec(request.line);
    if (blob) return this.#store(Number(blob[1]), request);
    if (request.headers.authorization !== `Bearer ${RUNTIME_TOKEN}`) return { status: 401, body: { msg: 'bad token' } };
    const body = bodyOf(request);
    const named = this.artifacts.find(({ name }) => name === (body.name ?? body.name_filter));
    switch (request.line.replace('POST /twirp/github.actions.results.api.v1.ArtifactService/', '')) {
      case 'CreateArtifact': {
        if (named) return { status: 409, body: { code: 'already_exists', msg: 'an artifact with this name exists' } };
        const id = ++this.#lastId;
        const { name, expires_at: expiresAt, workflow_job_run_backend_id: job } = body;
        this.artifacts.push({ id, name, job, expiresAt, blocks: new Map(), bytes: Buffer.alloc(0), isFinal: false });
        return ok({ ok: true, signed_upload_url: `${this.url}/account/container/${id}?sig=signed` });
      }
      case 'FinalizeArtifact':
        if (!named || Number(body.size) !== named.bytes.length || body.hash !== `sha256:${sha256(named.bytes)}`) {
          return { status: 400, body: { msg: 'the size or the hash is wrong' } };
        }
        named.isFinal = true;
        return ok({ ok: true, artifact_id: String(named.id) });
      case 'ListArtifacts': {
        if (!named || (!named.isFinal && !this.listsUnfinished)) return ok({ artifacts: [] });
        const { name, id, job } = named;
        return ok({ artifacts: [{ name, database_id: String(id), workflow_job_run_backend_id: job }] });
      }
      case 'DeleteArtifact':
        if (named?.job !== body.workflow_job_run_backend_id) return { status: 404, body: { msg: 'not found' } };
        this.artifacts = this.artifacts.filter((artifact) => artifact !== named);
        return ok({ ok: true, artifact_id: String(named?.id) });
      default:
        return { status: 404, body: { msg: 'no such method' } };
    }
  }

  #store(id: number, { url, bytes }: Request): Reply {
    const artifact = this.artifacts.find((one) => one.id === id)!;
    if (url.searchParams.get('comp') === 'block') artifact.blocks.set(url.searchParams.get('blockid')!, bytes);
    else {
      const order = [...bytes.toString().matchAll(/<Latest>(.*?)<\/Latest>/g)];
      artifact.bytes = Buffer.concat(order.map(([, block]) => artifact.blocks.get(block)!));
    }
    return { status: 201 };
  }
}
