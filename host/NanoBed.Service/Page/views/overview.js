import { card, el, setText } from "../dom.js";
import { microphoneBadge } from "./microphone.js";
import { simulatedBadge, statusPanel } from "./status.js";

/** @param {string} id */
function tile(id) {
  const name = el("h2");
  const badge = simulatedBadge(false);
  const microphone = microphoneBadge();
  const panel = statusPanel();
  const element = el(
    "a", { class: "card", href: `#/beds/${id}` }, el("div", { class: "row" }, name, badge, microphone), panel.element);
  return {
    element,
    /** @param {BedStatus | null} bed */
    show(bed) {
      panel.show(bed);
      element.classList.toggle("stale", !bed || bed.isStale);
      if (!bed) return;
      setText(name, bed.name);
      badge.hidden = !bed.isSimulated;
      microphone.hidden = !bed.isMicrophoneOn;
      element.classList.toggle("alarmed", bed.alerts.length > 0);
    },
  };
}

function emptyState() {
  return card("No beds yet",
    el("p", {}, "For a device on Wi-Fi, ", el("a", { href: "#/add" }, "add a device"), " to get its key."),
    el("p", {}, "For a device on a cable, start the service with its port, and it appears here:"),
    el("pre", {}, "nanobed serve --serial /dev/ttyUSB0"),
    el("p", {}, "With no hardware, look around with a simulated sleeper:"),
    el("pre", {}, "nanobed demo"));
}

/** A tile for each bed. @param {BedStatus[]} beds @returns {View} */
export function overviewView(beds) {
  const grid = el("div", { class: "tiles" });
  const empty = el("div", { class: "narrow" }, emptyState());
  /** @type {Map<string, ReturnType<typeof tile>>} */
  let tiles = new Map();

  /** @param {BedStatus[]} now */
  function show(now) {
    if (now.map((bed) => bed.id).join() !== [...tiles.keys()].join()) {
      tiles = new Map(now.map((bed) => [bed.id, tiles.get(bed.id) ?? tile(bed.id)]));
      grid.replaceChildren(...[...tiles.values()].map((each) => each.element));
    }
    now.forEach((bed) => tiles.get(bed.id)?.show(bed));
    empty.hidden = now.length > 0;
  }

  show(beds);
  return {
    element: el("div", {}, el("h1", { class: "title" }, "Beds"), grid, empty),
    overview: (overview) => (overview ? show(overview.beds) : tiles.forEach((each) => each.show(null))),
  };
}
