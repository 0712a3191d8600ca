// The chosen plan: its figures, files and sheet, and how it differs from another.

function drawChosen(plans, plan, page, choice, ranked) {
  const { data } = plans;
  const warning = drawUnmetLimits(plans, plan, choice, ranked);
  const badge = warning
    ? html("span", { class: "badge outside" }, "outside your limits")
    : plan.key === data.recommended && html("span", { class: "badge" }, "recommended");
  const figures = data.criteria.filter((name) => plan.figures[name] != null);
  const shown = (name) => `${plans.heading(name)}: ${figure(plan.figures[name], plans.digits(name))}`;
  page.sheets = new Sheets(data.sheet, plan, figures.map(shown).join(" · "), warning);
  refill("chosen-name", plan.name, " ", badge);
  refill(
    "figures",
    data.columns.filter((name) => plan.figures[name] != null).map((name) => figureTile(plans, plan, name)),
  );
  drawOpening(plans, plan);
  refill("actions", plan.rows && planActions(plans, plan, page));
  refill("commands", !plan.baseline && [pickCommands(plans, plan, choice, ranked[0]), evaluateCommands(plans, plan)]);
  if (plan.rows && view.redraw?.(document.getElementById("view"), plan, page)) return;
  const box = refill("view");
  if (plan.rows) view.show(box, plan, page);
  else box.append(html("p", { class: "note" }, "The run holds only the figures of this baseline."));
}

function offerSheets(plan, page) {
  if (plan.rows) page.sheets.offer(view.sheets?.(plan, page) ?? [["Rows", rowsTable(plan.rows)]]);
  else page.sheets.offer([["Figures"]]);
}

// The top of the page tells of the chosen plan. Beside a baseline it tells of the recommended plan, if any.
function drawOpening({ data, numeric }, plan) {
  const texts = data.openings[plan.baseline ? data.recommended : plan.key];
  for (const part of document.querySelectorAll("#answer [data-of-plan]")) part.hidden = !texts;
  if (texts) document.querySelectorAll("#answer [data-text]").forEach((cell, at) => (cell.textContent = texts[at]));
  refill("chosen-saving", !plan.baseline && numeric.includes("saved_hours") && texts?.slice(0, 3).join(" "));
}

function figureTile(plans, plan, name) {
  const { label, unit, digits } = plans.measures.get(name);
  const value = html("b", { "data-figure": name }, shownValue(plan.figures[name], digits));
  return html("div", html("span", label), html("div", value, " ", html("small", unit)));
}

function planActions(plans, plan, { sheets }) {
  const download = (id, text, table, file) => {
    const onclick = () => saveFile(file, plans.planCsv(table, plan.key));
    return html("button", { id, class: "primary", onclick }, text);
  };
  return [
    download("download-plan", "Download plan (CSV)", plans.tableOf(plan), planFile("plan", plan)),
    plan.layout && download("download-layout", "Download its layout", "layouts", planFile("layout", plan)),
    html("button", { id: "print", onclick: () => sheets.printAll() }, `Print ${view.sheetName ?? "plan"}`),
  ];
}

// Its name within a sentence.
function planPhrase(plan) {
  return plan.baseline ? plan.key : `plan ${plan.key}`;
}

function planFile(stem, plan) {
  return `${stem}-${plan.key.replace(/\W+/g, "-")}.csv`;
}

function pickCommands(plans, plan, { limits, weights }, best) {
  const word = (text) => (/^[\w.=+-]+$/.test(text) ? text : `"${text}"`);
  const option = (flag, values) =>
    values.size ? [flag, ...[...values].map((pair) => word(pair.join("=")))] : [];
  const files = [
    "--out",
    planFile("plan", plan),
    ...(plan.layout ? ["--layout-out", planFile("layout", plan)] : []),
  ];
  const command = (id, words) =>
    html("code", { id }, [plans.data.commands.pick, ...words, ...files].join(" "));
  const asked = [...option("--max", limits), ...option("--weights", weights)];
  return [
    html(
      "p",
      { class: "note" },
      "The same file from the command line: ",
      command("command", ["--id", plan.key]),
    ),
    asked.length > 0 &&
      best?.key === plan.key &&
      html("p", { class: "note" }, "Or by your limits and weights: ", command("command-by-choice", asked)),
  ];
}

function evaluateCommands({ data }, plan) {
  const { evaluate } = data.commands;
  if (!evaluate) return null;
  const command = (line) => html("code", { class: "evaluate" }, `${line} --layout ${planFile("plan", plan)}`);
  return html(
    "p",
    { class: "note" },
    "These figures cover only the nights searched, so your own file can give others. To reproduce them: ",
    evaluate.lines.map((line) => [command(line), " "]),
    evaluate.remark,
  );
}

function drawComparison(plans, plan, other, page) {
  const box = refill("comparison");
  refill("compare-name", other ? `${plan.name} against ${planPhrase(other)}` : "Compare");
  if (!other) {
    refill("differences", html("p", { class: "note" }, "Choose another plan to compare this one with."));
    return;
  }
  const shared = plans.numeric.filter((name) => name !== "id" && !/_(low|high)$/.test(name));
  const rows = shared
    .filter((name) => plan.figures[name] != null && other.figures[name] != null)
    .map((name) => differenceRow(plans, name, plan.figures[name], other.figures[name]));
  refill(
    "differences",
    html("div", { class: "scroll" }, dataTable(["", other.name, plan.name, "Difference", "%"], rows)),
  );
  if (plan.rows && other.rows) view.compare?.(box, plan, other, page);
}

function differenceRow(plans, name, value, before) {
  const change = Math.abs(value - before) > plans.data.tolerance * Math.abs(before) ? value - before : 0;
  const isCost = plans.data.criteria.includes(name.replace(/^test_/, ""));
  const css = isCost && change ? (change < 0 ? "better" : "worse") : null;
  const share = before ? percentChange(change / Math.abs(before)) : "";
  const digits = plans.digits(name);
  const both = [before, value].map((each) => numeral(figure(each, digits)));
  return [plans.heading(name), ...both, numeral(signed(change, digits), css), numeral(share, css)];
}

function percentChange(share) {
  const tenths = Math.round(1000 * share);
  return `${signed((tenths === -1000 && share > -1 ? -999 : tenths) / 10)}%`.replace(/(\.\d)0/, "$1");
}

// The baselines and the shortlist, or any plan by its number.
function drawAgainst(plans, choice, choose) {
  const focused = document.activeElement.id;
  const listed = [...document.querySelectorAll("#shortlist [data-plan]")].map((row) => row.dataset.plan);
  const option = (key) =>
    html("option", { value: key, selected: key === choice.against }, plans.byKey.get(key).name);
  const onchange = ({ target }) => {
    target.ariaInvalid = String(!plans.byKey.has(target.value));
    if (plans.byKey.has(target.value)) choose(target.value, true);
  };
  const menu = html(
    "select",
    { id: "against-listed", onchange },
    choice.against === choice.plan && html("option", { value: "", selected: true }, "Choose…"),
    [...new Set([...listed, choice.against])].filter((key) => key !== choice.plan).map(option),
  );
  const number = html("input", { id: "against-number", type: "number", min: 1, onchange });
  const box = refill("against", html("label", "Compare with", menu), html("label", "or plan number", number));
  if (focused.startsWith("against-")) box.querySelector(`#${focused}`).focus({ preventScroll: true });
}
