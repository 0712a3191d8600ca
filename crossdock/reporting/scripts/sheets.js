// What is printed. A sheet is [title, ...content], and starts on a new page.
/* global html, refill */
/* exported Sheets */

// In a table on paper, only longer texts may break. Doors, times and figures stay whole.
const LONGEST_UNBROKEN = 12;

class Sheets {
  // `summary` stands on every sheet, and `warning`, if there is one, on every page.
  constructor(facts, plan, summary, warning) {
    Object.assign(this, { facts, plan, summary, warning, all: [] });
  }

  // Whatever the browser prints from now on.
  offer(sheets) {
    this.all = sheets.filter(Boolean).map((sheet) => this.part(sheet));
    refill("sheet", this.all);
  }

  printAll() {
    refill("sheet", this.all);
    window.print();
  }

  // A button that prints one sheet alone. `sheet` makes it when it is needed.
  button(id, text, sheet) {
    const onclick = () => {
      refill("sheet", this.part(sheet()));
      window.onafterprint = () => refill("sheet", this.all);
      window.print();
    };
    return html("button", { id, onclick }, text);
  }

  // The part is laid out as a table, because browsers repeat a table's heading on every page.
  part([title, ...content]) {
    const { heading, caution, rules } = this.facts;
    const running = html(
      "header",
      html("h1", `${title} · ${this.plan.name}`),
      html("p", [document.title, ...heading].join(" · ")),
      this.warning && html("p", html("b", this.warning)),
      caution && html("p", html("b", caution)),
    );
    const body = html(
      "div",
      html("p", this.summary),
      rules && html("p", { class: "rules" }, html("b", "House rules. "), rules),
      content,
    );
    for (const cell of body.querySelectorAll("td")) {
      if (cell.textContent.length > LONGEST_UNBROKEN) cell.classList.add("long");
    }
    return html("div", { class: "part" }, html("div", { class: "running" }, running), body);
  }
}
