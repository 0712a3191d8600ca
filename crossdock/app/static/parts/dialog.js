// Questions that must be answered before going on.

import { html } from "../report.js";

// Resolves to whether the user chose `yes`. Unless there is something to fill in, Enter cancels.
// Without `yes`, the dialog only informs.
export function confirmed(question, detail, yes, ...fields) {
  const cancel = { type: "button", autofocus: !fields.length, onclick: () => dialog.close() };
  const onsubmit = (event) => {
    event.preventDefault();
    dialog.close("yes");
  };
  const buttons = [
    html("button", cancel, yes ? "Cancel" : "Close"),
    yes && html("button", { class: "primary" }, yes),
  ];
  const dialog = html(
    "dialog",
    { "aria-label": question },
    html(
      "form",
      { onsubmit },
      html("h2", question),
      html("p", detail),
      fields,
      html("div", { class: "tools" }, buttons),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

// Resolves to the text, or to null.
export async function askedText(question, detail, yes, label, suggestion) {
  const input = html("input", { type: "text", value: suggestion, required: true, maxlength: 80 });
  const answered = confirmed(
    question,
    detail,
    yes,
    html("label", { class: "field" }, html("span", label), input),
  );
  input.select();
  return (await answered) ? input.value.trim() : null;
}
