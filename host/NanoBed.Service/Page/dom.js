/**
 * Makes an element. Children that are strings become text nodes, so users' text is never parsed as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean>} [attributes]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...children);
  return element;
}

/**
 * Leaves unchanged text alone, so that a selection survives and a screen reader does not repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} title @param {...(Node | string)} children */
export function card(title, ...children) {
  return el("section", { class: "card", "aria-label": title }, el("h2", {}, title), ...children);
}

/** @param {string} title @param {...(Node | string)} children */
export function foldedCard(title, ...children) {
  return el("details", { class: "card" }, el("summary", {}, title), ...children);
}

/**
 * Fills a description list, in place while its terms stay the same.
 * @param {HTMLDListElement} list
 * @param {Record<string, string>} facts
 */
export function setFacts(list, facts) {
  const terms = Object.keys(facts);
  if (list.dataset.terms !== terms.join()) {
    list.dataset.terms = terms.join();
    list.replaceChildren(...terms.map((term) => el("div", {}, el("dt", {}, term), el("dd"))));
  }
  list.querySelectorAll("dd").forEach((value, i) => setText(value, facts[terms[i]]));
  return list;
}

/** @param {string[]} headings @param {(Node | string)[][]} rows */
export function table(headings, rows) {
  const head = el("thead", {}, el("tr", {}, ...headings.map((text) => el("th", { scope: "col" }, text))));
  const body = el("tbody", {}, ...rows.map((row) => el("tr", {}, ...row.map((cell) => el("td", {}, cell)))));
  return el("div", { class: "scroll", tabindex: 0 }, el("table", {}, head, body));
}

/**
 * A form that says what became of it. The action returns the words for success.
 * @param {string} buttonText
 * @param {(data: FormData) => Promise<string>} action
 * @param {...(Node | string)} children
 */
export function form(buttonText, action, ...children) {
  const outcome = el("span", { role: "status" });
  const element = el("form", {}, ...children, el("div", { class: "row" }, el("button", {}, buttonText), outcome));
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    outcome.textContent = "";
    try {
      outcome.textContent = await action(new FormData(element));
      outcome.className = "";
    } catch (error) {
      outcome.textContent = messageOf(error);
      outcome.className = "warn";
    }
  });
  return element;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
