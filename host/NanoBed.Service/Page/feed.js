import { ROOT } from "./api.js";

// The service sends an overview every second.
const SILENCE_MS = 3500;

/**
 * Follows the service's live events, and starts afresh whenever they stop.
 * @param {string | undefined} bedId
 * @param {(overview: Overview | null) => void} onOverview Given null when contact is lost.
 * @param {(detail: BedDetail) => void} onBed
 * @returns {() => void} Stops following.
 */
export function follow(bedId, onOverview, onBed) {
  /** @type {EventSource} */
  let source;
  let heardAt = 0;

  function connect() {
    heardAt = Date.now();
    source = new EventSource(`${ROOT}/live${bedId ? `?bed=${encodeURIComponent(bedId)}` : ""}`);
    source.addEventListener("bed", (event) => onBed(JSON.parse(event.data)));
    source.addEventListener("overview", (event) => {
      heardAt = Date.now();
      onOverview(JSON.parse(event.data));
    });
  }

  // By the calendar clock, which also runs while a phone sleeps: old numbers must not greet whoever wakes it.
  function check() {
    if (Math.abs(Date.now() - heardAt) < SILENCE_MS) return;
    source.close();
    onOverview(null);
    connect();
  }

  connect();
  const timer = setInterval(check, 250);
  document.addEventListener("visibilitychange", check);
  return () => {
    clearInterval(timer);
    document.removeEventListener("visibilitychange", check);
    source.close();
  };
}
