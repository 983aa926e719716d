import { api } from "../api.js";
import { el, form, messageOf, setText } from "../dom.js";

// The service ends a longer upload before it can say why.
const MAX_MIB = 16;

/** Gives a bed a model for a few sensors, or takes it away. @param {string} bedId */
export function modelPanel(bedId) {
  const path = `/beds/${bedId}/model`;
  const state = el("p", { class: "quiet" });
  const upload = form("Use this model", async (data) => {
    const file = /** @type {File} */ (data.get("model"));
    if (file.size > MAX_MIB * 2 ** 20) throw new Error(`A model has at most ${MAX_MIB} MiB.`);
    show(await api(path, "PUT", file));
    return "Stored. The device is being set to its sites.";
  }, el("div", { class: "row" },
    el("label", {}, "Model from nanobed learn", el("input", { name: "model", type: "file", required: true }))));
  const remove = form("Remove the model", async () => {
    await api(path, "DELETE");
    show(null);
    return "";
  });

  /** @param {ModelSummary | null} model */
  function show(model) {
    remove.hidden = !model;
    setText(state, model
      ? `The image is estimated from the sites ${model.sites} (row:column), by model ${model.hash.slice(0, 8)}. `
        + "They say nothing of presence or posture."
      : "With a learned model, the device reads only a few sites and the image is estimated from them.");
  }

  show(null);
  return {
    element: el("div", { class: "stack" }, state, upload, remove),
    async refresh() {
      try {
        show(await api(path));
      } catch (error) {
        setText(state, messageOf(error));
      }
    },
  };
}
