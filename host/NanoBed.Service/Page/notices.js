import { api } from "./api.js";
import { el, messageOf } from "./dom.js";
import { clock } from "./words.js";

const NO_CONTACT = "No contact with the service. Nothing on this page is current, and no alert can reach it.";

/**
 * Shows the service's problems and every bed's standing alerts above whichever view is open.
 * @param {Overview | null} overview Null when contact is lost; the last alerts then stay.
 */
export function showNotices(overview) {
  const problems = overview?.problems ?? [NO_CONTACT];
  replace("problems", problems, () => problems.map((text) => el("p", { class: "notice" }, text)));
  if (!overview) return;

  const standing = overview.beds.flatMap((bed) => bed.alerts.map((alert) => ({ id: bed.id, name: bed.name, alert })));
  replace("alerts", standing, () => standing.map(({ id, name, alert }) => notice(id, name, alert)));
  const unseen = standing.filter(({ alert }) => !alert.acknowledgedAt).length;
  document.title = unseen > 0 ? `(${unseen}) Alert · NanoBed` : "NanoBed";
}

/**
 * Rebuilds a region only when its content changes, so that focus stays and a screen reader speaks once.
 * @param {string} id @param {unknown} content @param {() => Node[]} build
 */
function replace(id, content, build) {
  const region = /** @type {HTMLElement} */ (document.getElementById(id));
  const key = JSON.stringify(content);
  if (region.dataset.key === key) return;
  region.dataset.key = key;
  region.replaceChildren(...build());
}

/** @param {string} bedId @param {string} name @param {Alert} alert */
function notice(bedId, name, alert) {
  const state = el("span", { class: "quiet" }, alert.clearedAt
    ? `${clock(alert.raisedAt)} to ${clock(alert.clearedAt)}`
    : `Since ${clock(alert.raisedAt)}${alert.acknowledgedAt ? ", acknowledged" : ""}`);
  const button = el("button", { type: "button", hidden: alert.acknowledgedAt !== null }, "Acknowledge");
  button.addEventListener("click", () => api(`/beds/${bedId}/alerts/${alert.id}/acknowledge`, "POST")
    .catch((error) => state.replaceChildren(messageOf(error))));
  return el("div", { class: `notice row${alert.acknowledgedAt ? " settled" : ""}` },
    el("a", { href: `#/beds/${bedId}` }, name), el("span", {}, alert.message), state, button);
}
