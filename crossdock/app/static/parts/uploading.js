// Getting a file into the site: by dropping it, by browsing for it, or from those in the folder.

import { html } from "../report.js";
import { post, Refusal, upload, writeAsking } from "../server.js";
import { attempt } from "./feedback.js";
import { menu } from "./fields.js";

export function requireSize(file, most) {
  if (file.size > most) throw new Refusal(`${file.name} is larger than the limit of ${most / 1e6} MB.`);
}

// A button that opens the system's file dialog, and calls `take(file)`.
export function fileButton(label, accept, take, css) {
  const onchange = async () => {
    const [file] = input.files;
    if (file) await attempt(button, () => take(file));
    input.value = "";
  };
  const input = html("input", { type: "file", accept, hidden: true, "aria-label": label, onchange });
  const button = html("button", { type: "button", class: css, onclick: () => input.click() }, label);
  return [button, input];
}

// Lets a file be dropped anywhere on `element`.
export function acceptDrops(element, take) {
  const over = (is) => (event) =>
    element.classList.toggle("over", is && event.dataTransfer.types.includes("Files"));
  element.addEventListener("dragover", over(true));
  element.addEventListener("dragleave", over(false));
  element.addEventListener("drop", (event) => {
    over(false)(event);
    const [file] = event.dataTransfer.files;
    if (file) attempt(element, () => take(file));
  });
  return element;
}

// The table then serves as `role`, if there is one. Resolves to {name}, or to null if the user thinks better of it.
export function storeTable(page, role, file) {
  requireSize(file, page.site.uploads.table);
  return writeAsking(null, (version) => upload("tables/upload", { name: file.name, role, version }, file));
}

export function tableTaker(page, role) {
  return async (file) => (await storeTable(page, role, file)) && page.reload();
}

export function tableButton(page, role, label, css) {
  return fileButton(label, page.site.uploads.suffixes.join(","), tableTaker(page, role), css);
}

// The folder's other tables, such as those that were copied there for the command line.
export function folderMenu(page, role) {
  const { tables, files } = page.site;
  const others = tables.filter((name) => !Object.values(files).includes(name));
  const onchange = ({ target }) =>
    attempt(target, async () => {
      await post("tables/use", { role, name: target.value });
      await page.reload();
    });
  const label = "Use a file in the folder";
  return others.length > 0 && menu([["", `${label}…`], ...others], "", { "aria-label": label, onchange });
}

export function dropZone(page, role, title, text) {
  const buttons = html(
    "div",
    { class: "tools" },
    tableButton(page, role, "Choose a file", "primary"),
    folderMenu(page, role),
  );
  return acceptDrops(
    html("div", { class: "drop" }, html("h2", title), html("p", text), buttons),
    tableTaker(page, role),
  );
}
