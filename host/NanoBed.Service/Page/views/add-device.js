import { api } from "../api.js";
import { card, el, form } from "../dom.js";

/** @param {{id: string}} device The device file, which holds the key. */
function nextSteps(device) {
  // Named by the id and not by the user's text, because the name also stands in commands.
  const file = `bed-${device.id.slice(0, 6)}.json`;
  const href = URL.createObjectURL(new Blob([JSON.stringify(device, null, 2)], { type: "application/json" }));
  const download = el("a", { class: "button", href, download: file }, `Download ${file}`);
  const steps = card("The bed is added",
    el("p", {}, "Save its device file now. It holds the device's secret key, which is not shown again."),
    el("p", {}, download),
    el("p", {}, "Then flash the board with it:"),
    el("pre", {}, `nanobed flash --board esp32-s3 --port /dev/ttyUSB0 --device ${file} --wifi NETWORK`),
    el("p", {}, "Or try it with a simulated sleeper:"),
    el("pre", {}, `nanobed simulate --seconds 600 --real-time --device ${file}`),
    el("p", {}, el("a", { href: `#/beds/${device.id}` }, "Go to the bed")));
  return { steps, download };
}

/** Gives a new network device its key. @param {ServiceInfo} service @returns {View} */
export function addDeviceView(service) {
  const name = el("input", { required: true, maxlength: 80, autocomplete: "off" });
  const hosts = el("input", { required: true, value: service.deviceHosts[0] ?? "", autocapitalize: "off" });
  const body = el("div", { class: "stack narrow" });
  body.append(
    card("On Wi-Fi or Ethernet", form("Add the bed", async () => {
      /** @type {{id: string}} */
      const device =
        await api("/beds", "POST", { name: name.value, hosts: hosts.value.split(/[\s,]+/).filter(Boolean) });
      const { steps, download } = nextSteps(device);
      body.replaceChildren(steps);
      download.focus();
      return "";
    },
    el("p", {}, el("label", {}, "Bed's name", name)),
    el("p", {}, el("label", {}, "Where the device finds this service (NAME:PORT; commas between several)", hosts)))),
    card("On a cable",
      el("p", {}, "It needs no key. Start the service with its port, and the bed appears by itself:"),
      el("pre", {}, "nanobed serve --serial /dev/ttyUSB0")));
  return { element: el("div", {}, el("h1", { class: "title" }, "Add a device"), body) };
}
