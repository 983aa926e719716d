import { api, ApiError } from "./api.js";
import { el, messageOf } from "./dom.js";
import { follow } from "./feed.js";
import { showNotices } from "./notices.js";
import { addDeviceView } from "./views/add-device.js";
import { alertsView } from "./views/alerts.js";
import { bedView } from "./views/bed.js";
import { loginView } from "./views/login.js";
import { nightView } from "./views/night.js";
import { overviewView } from "./views/overview.js";
import { useZone } from "./words.js";

const RETRY_MS = 3000;
const main = /** @type {HTMLElement} */ (document.getElementById("view"));
const logout = /** @type {HTMLElement} */ (document.getElementById("logout"));
let stopFollowing = () => {};
let visits = 0;

/** @returns {Promise<View>} */
async function chooseView() {
  /** @type {[ServiceInfo, BedStatus[]]} */
  const [service, beds] = await Promise.all([api("/service"), api("/beds")]);
  useZone(service.timeZone);
  logout.hidden = !service.needsLogin;
  const [, section, id, tab, date] = location.hash.split("/");
  if (section === "add") return addDeviceView(service);

  // A home with one bed opens on that bed.
  const bed = section === undefined && beds.length === 1 ? beds[0] : beds.find((known) => known.id === id);
  if (!bed) return overviewView(beds);
  if (tab === "nights") return nightView(bed, date);
  return tab === "alerts" ? alertsView(bed) : bedView(bed, service);
}

/** A lost feed may mean an ended login or a deleted bed, which no reconnection mends. @param {View} view */
async function diagnose(view) {
  try {
    if (view.follows) await api(`/beds/${view.follows}`);
    else await api("/service");
  } catch (error) {
    if (error instanceof ApiError && [401, 404].includes(error.status)) await route();
  }
}

async function route() {
  const visit = ++visits;
  try {
    const view = await chooseView();
    if (visit === visits) show(view);
  } catch (error) {
    if (visit !== visits) return;
    stopFollowing();
    showNotices({ beds: [], problems: [] });
    const needsLogin = error instanceof ApiError && error.status === 401;
    main.replaceChildren(needsLogin ? loginView(route) : el("p", { class: "notice" }, messageOf(error)));
    main.querySelector("input")?.focus();
    if (!needsLogin) setTimeout(() => visit === visits && route(), RETRY_MS);
  }
}

/** @param {View} view */
function show(view) {
  stopFollowing();
  const isFirst = visits === 1;
  main.replaceChildren(view.element);
  if (!isFirst) main.focus();
  stopFollowing = follow(view.follows, (overview) => {
    showNotices(overview);
    view.overview?.(overview);
    if (!overview) void diagnose(view);
  }, (detail) => view.bed?.(detail));
}

function offerDimming() {
  const button = /** @type {HTMLElement} */ (document.getElementById("dim"));
  const apply = () => {
    const isDim = document.documentElement.classList.toggle("dim", localStorage.getItem("dim") === "true");
    button.setAttribute("aria-pressed", String(isDim));
  };
  button.addEventListener("click", () => {
    localStorage.setItem("dim", String(localStorage.getItem("dim") !== "true"));
    apply();
  });
  apply();
}

offerDimming();
logout.addEventListener("click", () => api("/logout", "POST").finally(() => location.reload()));
window.addEventListener("hashchange", route);
await route();
