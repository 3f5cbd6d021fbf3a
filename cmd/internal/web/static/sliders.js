// The what-if page. Whatever is shown as an answer belongs to the sliders as they
// stand: any move withdraws it at once, and only the newest reply brings one back.

import { Newest, all, notice, swap, unreachable } from "./page.js";

const requests = new Newest();

/**
 * @param {string} text
 * @param {string} tone
 */
function withdraw(text, tone) {
  document.getElementById("verdict")?.replaceChildren(notice(text, tone));
  const answer = document.getElementById("answer");
  if (answer) Object.assign(answer, { ariaBusy: "true", inert: true });
}

/** @param {HTMLFormElement} form */
function solve(form) {
  const fields = all("[type=number]", HTMLInputElement, form);
  const invalid = fields.find((field) => !field.validity.valid);
  if (invalid) {
    requests.cancel();
    return withdraw(`${invalid.dataset.label} needs a number, ${invalid.min} or more.`, "caution");
  }
  withdraw("Solving…", "plain");
  const address = new URL(form.action);
  for (const field of [...all("[type=hidden]", HTMLInputElement, form), ...fields]) {
    address.searchParams.set(field.name, field.value);
  }
  requests.load(address, (page) => {
    if (!show(page)) return withdraw(page?.querySelector("[role=alert]")?.textContent ?? unreachable, "bad");
    history.replaceState(null, "", address);
  });
}

/**
 * Shows the answer on a page, and asks for a closer proof if the page offers one.
 * @param {Document | null} page
 * @returns {boolean} whether the page has an answer
 */
function show(page) {
  if (!page || !swap("answer", page) || !swap("verdict", page)) return false;
  const answer = document.getElementById("answer");
  if (answer) Object.assign(answer, { ariaBusy: null, inert: false });
  tighten();
  return true;
}

/** Follows the link to a closer proof. The answer stands meanwhile, and also if that fails. */
function tighten() {
  for (const link of all("#tighten", HTMLAnchorElement)) {
    Object.assign(link, { textContent: "Tightening the proof", ariaBusy: "true", inert: true });
    requests.load(link.href, (page) => {
      if (!show(page)) Object.assign(link, { textContent: "Tighten the proof", ariaBusy: null, inert: false });
    });
  }
}

/**
 * The number box holds the value. The slider beside it is a way to set it.
 * @param {HTMLFormElement} form
 */
export function enhanceSliders(form) {
  for (const slider of all("[type=range]", HTMLInputElement, form)) {
    for (const box of all("[type=number]", HTMLInputElement, slider.parentElement ?? form)) {
      slider.hidden = false;
      slider.addEventListener("input", () => {
        box.value = slider.value;
        solve(form);
      });
      box.addEventListener("input", () => {
        slider.value = box.value;
        solve(form);
      });
      box.addEventListener("keydown", (event) => {
        if (event.key === "Enter") event.preventDefault(); // which would save a variant
      });
    }
  }
  tighten();
  // A page restored by the Back button may have been left before its answer came.
  window.addEventListener("pageshow", (event) => event.persisted && solve(form));
}
