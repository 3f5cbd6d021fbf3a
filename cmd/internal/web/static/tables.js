// Sorts, filters and pages tables in place, and remembers ticks from page to page.

import { Newest, all, swap } from "./page.js";

const requests = new Newest();

/** @type {Set<string>} */
const ticked = new Set();

/**
 * Shows the tables as another address has them.
 * @param {URL} address
 * @param {string[]} ids of the parts to take
 */
function turnTo(address, ids = all("[data-rows]", HTMLElement).map((rows) => rows.id)) {
  address.hash = "";
  requests.load(address, (page) => {
    if (!page || !ids.every((id) => swap(id, page))) return location.assign(address);
    history.replaceState(null, "", address);
    showTicks();
  });
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @returns {URL} the page's address with the field's value
 */
function addressWith(field) {
  const address = new URL(location.href);
  address.searchParams.set(field.name, field.value);
  address.searchParams.delete(field.name.replace(/\.find$/, "") + ".page");
  return address;
}

const boxes = () => all("input[form=compare]", HTMLInputElement);

function showTicks() {
  for (const box of boxes()) box.checked = ticked.has(box.value);
  for (const button of all("#compare button", HTMLButtonElement)) button.disabled = ticked.size < 2;
  for (const output of all("#compare output", HTMLOutputElement)) output.value = `${ticked.size || "None"} ticked`;
}

function readTicks() {
  for (const box of boxes()) box.checked ? ticked.add(box.value) : ticked.delete(box.value);
  showTicks();
}

/** Leaves the tables of an answer that sliders change to plain links. */
export function enhanceTables() {
  document.addEventListener("click", (event) => {
    const link = event.target;
    if (!(link instanceof HTMLAnchorElement) || !link.matches("[data-turn]:not(#answer *)")) return;
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    turnTo(new URL(link.href));
  });
  document.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.matches("[data-filter] [type=search]:not(#answer *)")) turnTo(addressWith(target));
  });
  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement && target.matches("[data-choose] *")) turnTo(addressWith(target), ["content"]);
  });
  document.addEventListener("submit", (event) => {
    if (event.target instanceof HTMLFormElement && event.target.matches("[data-filter]:not(#answer *)")) event.preventDefault();
  });

  document.addEventListener("change", readTicks);
  window.addEventListener("pageshow", readTicks);
  document.getElementById("compare")?.addEventListener("submit", (event) => {
    event.preventDefault();
    const oldestFirst = [...ticked].sort((a, b) => Number(a) - Number(b));
    location.assign(`/compare?${new URLSearchParams(oldestFirst.map((run) => ["run", run]))}`);
  });
}
