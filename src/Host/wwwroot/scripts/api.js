import { withQuery } from "./route.js";

const TOKEN = "anomaly-token";
const TIMEOUT = 15_000;

/** The service responded with an error. */
export class ResponseError extends Error {
  /**
   * @param {number} status
   * @param {string} cause
   */
  constructor(status, cause) {
    super(`${cause[0].toUpperCase()}${cause.slice(1)}.`);
    this.status = status;
  }
}

/** The service did not respond. */
export class NoResponseError extends Error {
  constructor() {
    super("The service does not answer.");
  }
}

export function token() {
  return sessionStorage.getItem(TOKEN) ?? localStorage.getItem(TOKEN);
}

/** @param {string | null} secret */
export function keepToken(secret, beyondThisTab = false) {
  sessionStorage.removeItem(TOKEN);
  localStorage.removeItem(TOKEN);
  if (secret) {
    (beyondThisTab ? localStorage : sessionStorage).setItem(TOKEN, secret);
  }
}

/**
 * The URL is relative, so the console also works under a reverse proxy's path.
 * @param {string} method
 * @param {string} path
 * @param {{ query?: Query, body?: object, signal?: AbortSignal }} options
 */
export async function request(method, path, { query, body, signal = AbortSignal.timeout(TIMEOUT) } = {}) {
  const headers = new Headers(body ? { "Content-Type": "application/json" } : {});
  if (token()) {
    headers.set("Authorization", `Bearer ${token()}`);
  }

  const options = { method, headers, signal, body: JSON.stringify(body) };
  const response = await fetch(withQuery(`api/v1/${path}`, query), options).catch(() => {
    throw new NoResponseError();
  });
  if (!response.ok) {
    const answer = await response.json().catch(() => null);
    throw new ResponseError(response.status, answer?.error || `the answer has the status ${response.status}`);
  }
  return response;
}

/**
 * @template Answer
 * @param {string} path
 * @param {Query} query
 * @returns {Promise<Answer>}
 */
export async function get(path, query = {}) {
  return (await request("GET", path, { query })).json();
}
