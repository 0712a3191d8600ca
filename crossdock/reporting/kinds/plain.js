// A plan as the rows of its table.

const view = {
  sheetName: "plan",
  show(box, plan) {
    box.append(html("div", { class: "scroll tall", tabindex: 0 }, rowsTable(plan.rows)));
  },
};
