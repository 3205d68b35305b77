import { asServerError, post, type ServerError } from "./api";

/** How long a request that is no longer wanted may go on, in milliseconds. To stop one costs the server its worker. */
const abortAfter = 250;

/**
 * A query keeps the answer to one question up to date. It has one request
 * pending at a time, so a late answer cannot replace a newer one, and a dragged
 * slider builds up no queue.
 */
export class Query<T, Request extends object = object> {
  answer: T | null = null;
  answered: Request | null = null;
  error: ServerError | null = null;
  progress = 0;

  private latest: Request | null = null;
  private key = "";
  private pending: { controller: AbortController; began: number } | null = null;

  /** A query may wait some milliseconds before it asks, to leave the cores to one that matters more. */
  constructor(private readonly route: string, private readonly onChange: () => void, private readonly delay = 0) {}

  get busy(): boolean {
    return this.pending !== null;
  }

  /** Asks, unless the key says that this is what was last asked. */
  ask(request: Request, key: string = JSON.stringify(request)): void {
    if (key === this.key) return;
    [this.latest, this.key] = [request, key];
    const pending = this.pending;
    if (pending === null) void this.send(request);
    else setTimeout(() => { pending.controller.abort(); }, pending.began + abortAfter - performance.now());
  }

  /** Asks the last question again. */
  retry(): void {
    if (this.latest !== null && this.pending === null) void this.send(this.latest);
  }

  /** Stops asking, and forgets the answer. */
  clear(): void {
    this.pending?.controller.abort();
    this.pending = this.latest = this.answer = this.answered = this.error = null;
    this.key = "";
  }

  private async send(request: Request): Promise<void> {
    const pending = { controller: new AbortController(), began: performance.now() };
    [this.pending, this.progress] = [pending, 0];
    try {
      if (this.delay > 0) await new Promise((go) => setTimeout(go, this.delay));
      if (this.pending === pending) request = this.latest ?? request;
      const answer = await post<T>(this.route, request, pending.controller.signal, (part) => {
        this.progress = part;
        this.onChange();
      });
      if (this.pending === pending) [this.answer, this.answered, this.error] = [answer, request, null];
    } catch (error) {
      if (this.latest === request) this.error = asServerError(error);
    }
    if (this.pending !== pending) return;
    this.pending = null;
    if (this.latest !== request && this.latest !== null) void this.send(this.latest);
    this.onChange();
  }
}
