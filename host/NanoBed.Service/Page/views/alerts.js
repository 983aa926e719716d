import { api } from "../api.js";
import { card, el, form } from "../dom.js";
import { dayAndClock } from "../words.js";
import { bedHeading } from "./status.js";

const RULES = {
  outOfBedMin: "Out of bed for over (1–1440 min)",
  noTurnMin: "No turn for over (1–1440 min)",
  heartLowBpm: "Heart rate under (36–179 /min)",
  heartHighBpm: "Heart rate over (36–179 /min)",
  breathingLowBpm: "Breathing rate under (7–39 /min)",
  breathingHighBpm: "Breathing rate over (7–39 /min)",
  pauseS: "No breathing movement for over (10–90 s)",
  silentS: "Device silent for over (5–86400 s)",
};

/** @param {Alert[]} alerts */
export function alertList(alerts) {
  if (alerts.length === 0) return el("p", { class: "quiet" }, "No alerts.");
  const items = alerts.map((alert) => el("li", {}, alert.message, el("div", { class: "quiet" }, [
    `Raised ${dayAndClock(alert.raisedAt)}`,
    alert.clearedAt ? `ended ${dayAndClock(alert.clearedAt)}` : "not ended",
    alert.acknowledgedAt ? `acknowledged ${dayAndClock(alert.acknowledgedAt)}` : "not acknowledged",
  ].join("; "))));
  return el("ul", { class: "history" }, ...items);
}

/** A bed's limits, and the alerts that they have raised. @param {BedStatus} bed @returns {Promise<View>} */
export async function alertsView(bed) {
  /** @type {Record<string, number | null>} */
  const rules = await api(`/beds/${bed.id}/alert-rules`);
  const fields = Object.entries(RULES).map(([name, text]) =>
    el("label", {}, text,
      el("input", { name, type: "number", step: "any", value: rules[name] ?? "", placeholder: "off" })));
  const limits = form("Save limits", async (data) => {
    const values = [...data].map(([name, text]) => [name, text === "" ? null : Number(text)]);
    await api(`/beds/${bed.id}/alert-rules`, "PUT", Object.fromEntries(values));
    return "Saved.";
  }, el("div", { class: "fields" }, ...fields));
  const history = el("div");
  let shown = "";

  return {
    element: el("div", {}, bedHeading(bed, "Alerts").element, el("div", { class: "stack" },
      card("Limits",
        el("p", {},
          "Each alert is off until you give it a limit. NanoBed cannot say which limits are right for a person."),
        limits,
        el("p", { class: "quiet" }, "A rate must stay outside its range for a minute. "
          + "A rate that cannot be measured raises nothing. "
          + "The bed senses movement, not airflow, so obstructed breathing can look like breathing. "
          + "Alerts show on this page and make no sound.")),
      card("History", history))),
    async overview(overview) {
      const standing = JSON.stringify(overview?.beds.find((each) => each.id === bed.id)?.alerts);
      if (!overview || standing === shown) return;

      // The store may be a moment behind the live alerts, so the history is read until it agrees with them.
      /** @type {Alert[] | null} */
      const alerts = await api(`/beds/${bed.id}/alerts`).catch(() => null);
      history.replaceChildren(
        alerts ? alertList(alerts) : el("p", { class: "warn" }, "The history cannot be read now."));
      const stored = alerts?.filter((alert) => !alert.clearedAt || !alert.acknowledgedAt);
      shown = JSON.stringify(stored?.reverse());
    },
  };
}
