import { el } from "../dom.js";
import { clock } from "../words.js";
import { colour, line, surface } from "./surface.js";

const MINUTE_MS = 60_000;
const TICK_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360];
const LEAST_TICK_GAP_PX = 72;

/** @typedef {{startMs: number, endMs: number, fill: string}} Mark */

/**
 * Lanes on one time axis, with a cursor through all of them.
 * @param {number} startMs
 * @param {number} endMs
 */
export function timeline(startMs, endMs) {
  const element = el("div");
  /** @type {(() => void)[]} */
  const painters = [];
  let cursorMs = endMs;

  /**
   * @param {string} title @param {string} kind
   * @param {(pen: CanvasRenderingContext2D, x: (timeMs: number) => number, width: number, height: number) => void} draw
   */
  function add(title, kind, draw) {
    const canvas = surface(kind, title || "Time axis");
    element.append(el("div", { class: "quiet" }, title), canvas.element);
    painters.push(() => canvas.paint((pen, width, height) => {
      /** @param {number} timeMs */
      const x = (timeMs) => (timeMs - startMs) * width / (endMs - startMs);
      pen.fillStyle = colour("page");
      if (title) pen.fillRect(0, 0, width, height);
      draw(pen, x, width, height);
      pen.fillStyle = colour("text");
      if (title) pen.fillRect(Math.min(width - 1, x(cursorMs)), 0, 1, height);
    }));
  }

  return {
    element,
    /** @param {string} title @param {([number, number] | null)[]} points @param {string} stroke */
    addCurve(title, points, stroke) {
      const values = points.flatMap((point) => (point ? [point[1]] : []));
      const [low, high] = [5 * Math.floor(Math.min(...values) / 5 - 0.2), 5 * Math.ceil(Math.max(...values) / 5 + 0.2)];
      add(title, "lane", (pen, x, _, height) => {
        line(pen, points.map((point) => point && [x(point[0]), height * (high - point[1]) / (high - low)]), stroke);
        pen.fillStyle = colour("quiet");
        pen.fillText(values.length > 0 ? String(high) : "No readings", 3, 12);
        pen.fillText(values.length > 0 ? String(low) : "", 3, height - 4);
      });
    },
    /** @param {string} title @param {Mark[]} marks */
    addBand(title, marks) {
      add(title, "band", (pen, x, _, height) => marks.forEach((mark) => {
        pen.fillStyle = mark.fill;
        pen.fillRect(Math.floor(x(mark.startMs)), 0,
          Math.max(1.5, Math.ceil(x(mark.endMs)) - Math.floor(x(mark.startMs))), height);
      }));
    },
    addAxis() {
      add("", "axis", (pen, x, width) => {
        const stepMs = MINUTE_MS
          * (TICK_MINUTES.find((minutes) => x(startMs + minutes * MINUTE_MS) >= LEAST_TICK_GAP_PX) ?? 720);
        pen.fillStyle = colour("quiet");
        for (let tickMs = Math.ceil(startMs / stepMs) * stepMs; tickMs < endMs; tickMs += stepMs) {
          pen.fillRect(x(tickMs), 0, 1, 14);
          if (x(tickMs) + 3 + pen.measureText(clock(tickMs)).width < width) pen.fillText(
            clock(tickMs), x(tickMs) + 3, 14);
        }
      });
    },
    /** @param {number} timeMs */
    moveCursor(timeMs) {
      cursorMs = timeMs;
      painters.forEach((paint) => paint());
    },
  };
}
