import { api } from "../api.js";
import { card, el, form } from "../dom.js";

/** Asks for the access token. @param {() => Promise<void>} loggedIn */
export function loginView(loggedIn) {
  const token = el("input", { name: "token", type: "password", autocomplete: "current-password", required: true });
  return el("div", { class: "narrow" }, card("Log in",
    el("p", {}, "The token is in the file access-token, in the service's data folder."),
    form("Log in", async () => {
      await api("/login", "POST", { token: token.value });
      await loggedIn();
      return "";
    }, el("p", {}, el("label", {}, "Access token", token)))));
}
