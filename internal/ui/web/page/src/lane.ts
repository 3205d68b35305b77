import { ask, asRefusal, type Refusal } from "./api";

/** How long a request that is no longer wanted may go on, in milliseconds. To stop one costs the server its worker. */
const grace = 250;

/**
 * A lane keeps the answer to one question up to date. It has one request in
 * flight at a time, so a late answer cannot replace a newer one, and a dragged
 * slider builds up no queue.
 */
export class Lane<T, Request extends object = object> {
  answer: T | null = null;
  answered: Request | null = null;
  refusal: Refusal | null = null;
  progress = 0;

  private wanted: Request | null = null;
  private key = "";
  private flight: { controller: AbortController; began: number } | null = null;

  /** A lane may wait some milliseconds before it asks, to leave the cores to one that matters more. */
  constructor(private readonly job: string, private readonly onChange: () => void, private readonly delay = 0) {}

  get busy(): boolean {
    return this.flight !== null;
  }

  /** Asks, unless the key says that this is what was last asked. */
  want(request: Request, key: string = JSON.stringify(request)): void {
    if (key === this.key) return;
    [this.wanted, this.key] = [request, key];
    const flight = this.flight;
    if (flight === null) void this.fly(request);
    else setTimeout(() => { flight.controller.abort(); }, flight.began + grace - performance.now());
  }

  /** Asks the last question again. */
  retry(): void {
    if (this.wanted !== null && this.flight === null) void this.fly(this.wanted);
  }

  /** Stops asking, and forgets the answer. */
  clear(): void {
    this.flight?.controller.abort();
    this.flight = this.wanted = this.answer = this.answered = this.refusal = null;
    this.key = "";
  }

  private async fly(request: Request): Promise<void> {
    const flight = { controller: new AbortController(), began: performance.now() };
    [this.flight, this.progress] = [flight, 0];
    try {
      if (this.delay > 0) await new Promise((go) => setTimeout(go, this.delay));
      if (this.flight === flight) request = this.wanted ?? request;
      const answer = await ask<T>(this.job, request, flight.controller.signal, (part) => {
        this.progress = part;
        this.onChange();
      });
      if (this.flight === flight) [this.answer, this.answered, this.refusal] = [answer, request, null];
    } catch (error) {
      if (this.wanted === request) this.refusal = asRefusal(error);
    }
    if (this.flight !== flight) return;
    this.flight = null;
    if (this.wanted !== request && this.wanted !== null) void this.fly(this.wanted);
    this.onChange();
  }
}
