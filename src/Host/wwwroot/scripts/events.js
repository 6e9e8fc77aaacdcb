import { request } from "./api.js";

/** The service sends a heartbeat every 15 s. */
const LONGEST_SILENCE = 25_000;
const BETWEEN_ATTEMPTS = 2000;

/**
 * Reads the event stream and reconnects forever. It avoids EventSource, which cannot send a token.
 * @param {() => void} onNews
 * @param {(failure: Error) => void} onLoss
 */
export async function followEvents(onNews, onLoss) {
  for (;;) {
    await listen(onNews).catch(onLoss);
    await new Promise((resolve) => setTimeout(resolve, BETWEEN_ATTEMPTS));
  }
}

/**
 * Views fetch their own data, so the content of an event is ignored.
 * @param {() => void} onNews
 */
async function listen(onNews) {
  const abort = new AbortController();
  let watchdog = setTimeout(() => abort.abort(), LONGEST_SILENCE);
  const reader = (await request("GET", "events", { signal: abort.signal })).body?.getReader();
  while (reader && !(await reader.read()).done) {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => abort.abort(), LONGEST_SILENCE);
    onNews();
  }
  throw new Error("The stream has ended.");
}
