import type { Mark } from "./types";

/** The server's reason for giving no answer. */
export class ServerError extends Error {
  constructor(message: string, readonly marks: Mark[] = []) {
    super(message);
  }
}

export const noResponse = new ServerError("the server does not answer: is kermack serve still running?");

export function asServerError(error: unknown): ServerError {
  return error instanceof ServerError ? error : noResponse;
}

interface Message<T> { progress?: number; answer?: T; error?: string; marks?: Mark[] }

/** Sends a request. The response is lines of JSON, which tell of progress until one has the answer. */
export async function post<T>(route: string, request: object, signal?: AbortSignal, onProgress?: (part: number) => void): Promise<T> {
  const response = await fetch(`/api/${route}`, {
    method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request), signal,
  });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  let last: Message<T> = {};
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = unread + (lines[0] ?? "");
    unread = lines.pop() ?? "";
    for (const line of lines) {
      last = JSON.parse(line) as Message<T>;
      if (last.progress !== undefined) onProgress?.(last.progress);
    }
  }
  if (last.answer === undefined) throw new ServerError(last.error ?? "the answer was cut short", last.marks);
  return last.answer;
}
