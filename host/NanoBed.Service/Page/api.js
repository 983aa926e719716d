export const ROOT = "api/v1";

export class ApiError extends Error {
  /** @param {string} message @param {number} status 0 when there was no answer. */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * Calls the API, and throws an ApiError whose message is fit to show.
 * @template T
 * @param {string} path
 * @param {string} [method]
 * @param {unknown} [body] A file goes as it is, and anything else as JSON.
 * @returns {Promise<T>}
 */
export async function api(path, method = "GET", body = undefined) {
  const request = body === undefined || body instanceof Blob
    ? { method, body }
    : { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(ROOT + path, request).catch(() => {
    throw new ApiError("No contact with the service.", 0);
  });
  const answer = await response.json().catch(() => null);
  if (!response.ok) {
    const fallback = response.status === 429 ? "Too many requests. Wait a minute." : "The service failed.";
    throw new ApiError(answer?.detail ?? fallback, response.status);
  }
  return answer;
}
