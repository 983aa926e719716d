import { el, setText } from "../dom.js";
import { surface } from "./surface.js";

// Dark for no load and ever lighter with more, so it reads in a dark room and without colour vision.
const RAMP = [[6, 8, 18], [58, 22, 104], [142, 38, 112], [218, 78, 66], [248, 156, 40], [250, 240, 170]];
const NO_READING = "#4a586b";
const SIDE_PX = 640;
// Larger cells are drawn apart, so that they read as regions.
const COARSE_CELL_PX = 60;

/** @param {number} share From 0 to 1. */
function shade(share) {
  const at = Math.min(1, Math.max(0, share)) * (RAMP.length - 1);
  const step = Math.min(RAMP.length - 2, Math.floor(at));
  return `rgb(${RAMP[step].map((low, i) => Math.round(low + (RAMP[step + 1][i] - low) * (at - step))).join()})`;
}

/** A grid of coloured cells, with the head at the top, over its colour scale. @param {string} label */
export function heatmap(label) {
  const map = el("canvas", { class: "map", role: "img", "aria-label": label });
  const scale = surface("scale", "Colour scale, from dark for none to light for most");
  const top = el("span");
  scale.paint((pen, width, height) => {
    for (let x = 0; x < width; x++) {
      pen.fillStyle = shade(x / width);
      pen.fillRect(x, 0, 2, height);
    }
  });

  return {
    element: el("div", {}, map, scale.element, el("div", { class: "ends quiet" }, el("span", {}, "0"), top)),
    /**
     * @param {{rows: number, cols: number, values: (number | null)[]}} grid
     * @param {number} most The value of the lightest colour.
     * @param {string} mostText
     * @param {number[]} [dotted] Cells to mark.
     */
    show({ rows, cols, values }, most, mostText, dotted = []) {
      const cellPx = Math.max(4, Math.floor(SIDE_PX / Math.max(rows, cols)));
      [map.width, map.height] = [cols * cellPx, rows * cellPx];
      setText(top, mostText);
      const pen = map.getContext("2d");
      if (!pen) return;
      /** @param {number} cell @param {number} insetPx */
      const fill = (cell, insetPx) => pen.fillRect(
        (cell % cols) * cellPx + insetPx, Math.floor(cell / cols) * cellPx + insetPx,
        cellPx - 2 * insetPx, cellPx - 2 * insetPx);
      values.forEach((value, cell) => {
        pen.fillStyle = value === null ? NO_READING : shade(value / most);
        fill(cell, cellPx > COARSE_CELL_PX ? 2 : 0);
      });
      pen.fillStyle = "#7cf0e0";
      dotted.forEach((cell) => fill(cell, 0.38 * cellPx));
    },
  };
}
