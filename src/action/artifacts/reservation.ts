// CreateArtifact reserves a name even when its answer is lost. The client deletes only what is listed, and a
// reservation may not be.
import { BearerCredentialHandler } from '@actions/http-client/lib/auth';
import { HttpClient } from '@actions/http-client';
import { textField } from '../../support/field';

const DELETE = '/twirp/github.actions.results.api.v1.ArtifactService/DeleteArtifact';

/** The request names this job, so it cannot take another job's artifact. Returns whether there was one to delete. */
export async function freeOwnName(name: string): Promise<boolean> {
  const { ACTIONS_RUNTIME_TOKEN: token = '', ACTIONS_RESULTS_URL: service } = process.env;
  const http = new HttpClient('asustor-apk', [new BearerCredentialHandler(token)]);
  try {
    const claims: unknown = JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
    const [, run, job] = /Actions\.Results:([^:\s]+):(\S+)/.exec(textField(claims, 'scp') ?? '') ?? [];
    const request = { workflow_run_backend_id: run, workflow_job_run_backend_id: job, name };
    return (await http.postJson(new URL(DELETE, service).href, request)).statusCode === 200;
  } catch {
    return false;
  } finally {
    http.dispose();
  }
}
