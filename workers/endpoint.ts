import type { MessagePort, Worker } from 'node:worker_threads';
import type { Endpoint } from 'comlink';
import nodeAdapter from 'comlink/dist/umd/node-adapter.js';

// The module exports the function itself, but its declarations call that a default export.
const adapt = nodeAdapter as unknown as (port: MessagePort | Worker) => Endpoint;

/** A Node port or worker as comlink wants it. */
export function endpointOf(port: MessagePort | Worker): Endpoint {
  return adapt(port);
}
