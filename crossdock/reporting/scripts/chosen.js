// The chosen plan: its figures, files and sheet, and how it differs from another.

function drawChosen(plans, plan, page, choice, best) {
  const { data } = plans;
  const badge = plan.key === data.recommended && html("span", { class: "badge" }, "recommended");
  refill("chosen-name", plan.name, " ", badge);
  refill(
    "figures",
    data.columns.filter((name) => plan.figures[name] != null).map((name) => figureTile(plans, plan, name)),
  );
  drawOpening(plans, plan);
  refill("actions", plan.rows && planActions(plans, plan));
  refill("commands", !plan.baseline && pickCommands(plans, plan, choice, best));
  const [box, sheet] = [refill("view"), refill("sheet", html("h1", `${document.title}: ${plan.name}`))];
  if (!plan.rows) {
    box.append(html("p", { class: "note" }, "The run holds only the figures of this baseline."));
    return;
  }
  view.show(box, plan, page);
  const figures = data.criteria.filter((name) => plan.figures[name] != null);
  const shown = (name) => `${plans.heading(name)}: ${figure(plan.figures[name], plans.digits(name))}`;
  sheet.append(html("p", figures.map(shown).join(" · ")));
  if (view.sheet) view.sheet(sheet.appendChild(html("div")), plan, page);
  else sheet.append(rowsTable(plan.rows));
}

// The top of the page tells of the chosen plan. Beside a baseline it tells of the recommended plan, if any.
function drawOpening({ data }, plan) {
  const texts = data.openings[plan.baseline ? data.recommended : plan.key];
  for (const part of document.querySelectorAll("#answer [data-of-plan]")) part.hidden = !texts;
  if (texts) document.querySelectorAll("#answer [data-text]").forEach((cell, at) => (cell.textContent = texts[at]));
  refill("chosen-saving", !plan.baseline && texts?.slice(0, 3).join(" "));
}

function figureTile(plans, plan, name) {
  const { label, unit, digits } = plans.measures.get(name);
  const value = html("b", { "data-figure": name }, shownValue(plan.figures[name], digits));
  return html("div", html("span", label), html("div", value, " ", html("small", unit)));
}

function planActions(plans, plan) {
  const download = (id, text, table, file) => {
    const onclick = () => saveFile(file, plans.planCsv(table, plan.key));
    return html("button", { id, class: "primary", onclick }, text);
  };
  return [
    download("download-plan", "Download plan (CSV)", plans.tableOf(plan), planFile("plan", plan)),
    plan.layout && download("download-layout", "Download its layout", "layouts", planFile("layout", plan)),
    html("button", { id: "print", onclick: () => window.print() }, `Print ${view.sheetName ?? "plan"}`),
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
    html("code", { id }, ["crossdock pick", plans.data.folder, ...words, ...files].join(" "));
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
  const share = before
    ? `${signed(Math.round((1000 * change) / Math.abs(before)) / 10)}%`.replace(/(\.\d)0/, "$1")
    : "";
  const digits = plans.digits(name);
  const both = [before, value].map((each) => numeral(figure(each, digits)));
  return [plans.heading(name), ...both, numeral(signed(change, digits), css), numeral(share, css)];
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
