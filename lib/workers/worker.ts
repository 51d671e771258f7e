// The entry point of a worker thread.
import { type JobName, JOBS } from "./jobs.ts";
import { type Reply, type Request, toFailure } from "./messages.ts";

type Handler = (input: unknown) => unknown;

const scope = self as unknown as {
  onmessage: (event: MessageEvent<Request>) => void;
  postMessage(reply: Reply): void;
};
const setups = new Map<number, unknown>(), handlers = new Map<number, Handler>();

scope.onmessage = async ({ data: { job, name, setup, input } }): Promise<void> => {
  if (name === undefined) {
    setups.delete(job);
    handlers.delete(job);
    return;
  }
  try {
    if (!setups.has(job)) setups.set(job, setup);
    if (!handlers.has(job)) {
      handlers.set(job, (JOBS[name as JobName] as (setup: unknown) => Handler)(setups.get(job)));
    }
    scope.postMessage({ output: await handlers.get(job)!(input) });
  } catch (error) {
    scope.postMessage({ failure: toFailure(error) });
  }
};
