// The axes, the limits and the weights. Each control alters `choice` and then calls `changed`.

function drawAxes(plans, choice, changed) {
  const menu = (axis, title, ...first) => {
    const onchange = ({ target }) => {
      choice[axis] = target.value || null;
      changed();
    };
    const option = (name) =>
      html("option", { value: name, selected: name === choice[axis] }, plans.measures.get(name).label);
    return html(
      "label",
      title,
      html("select", { id: `axis-${axis}`, onchange }, first, plans.numeric.map(option)),
    );
  };
  refill(
    "axes",
    menu("x", "Across"),
    menu("y", "Up"),
    menu("colour", "Colour", html("option", { value: "" }, "None")),
  );
}

function drawChoices(plans, choice, changed) {
  const { costs, criteria, reference } = plans.data;
  const clear = () => {
    choice.limits.clear();
    choice.weights.clear();
    drawChoices(plans, choice, changed);
    changed();
    document.getElementById("clear").focus();
  };
  const balanced = reference ? `balanced plans no worse than ${reference}` : "balanced plans";
  const advised = plans.numeric.includes("headline_hours");
  const order = `${advised ? "plans that keep the service and save most" : balanced} rank first`;
  refill(
    "choices",
    html(
      "fieldset",
      html("legend", "Limits"),
      costs.map((name) => limitRow(name, plans, choice, changed)),
      html("div", { id: "reach" }),
    ),
    html(
      "fieldset",
      html("legend", "Weights"),
      criteria.map((name) => weightRow(name, plans, choice, changed)),
      html("p", { class: "note" }, `With no weights, ${order}.`),
    ),
    html(
      "div",
      { class: "heading" },
      html("b", { id: "count", role: "status" }),
      html("button", { id: "clear", type: "button", onclick: clear }, "Clear"),
    ),
  ).onsubmit = (event) => event.preventDefault();
}

function limitRow(name, plans, { limits }, changed) {
  const { label, unit, digits } = plans.measures.get(name);
  const { reference } = plans.data;
  const baseline = name === "moves" ? null : plans.reference?.figures[name];
  const field = html("input", { type: "number", step: "any", name: `max.${name}`, placeholder: "at most" });
  const tick = html("input", {
    type: "checkbox",
    name: `baseline.${name}`,
    checked: limits.get(name) === reference,
  });
  const fill = () =>
    (field.value = tick.checked ? figure(baseline, digits).replaceAll(",", "") : (limits.get(name) ?? ""));
  const set = (limit) => {
    if (limit === null) limits.delete(name);
    else limits.set(name, limit);
    changed();
  };
  field.oninput = () => {
    tick.checked = false;
    set(Number.isFinite(field.valueAsNumber) ? field.valueAsNumber : null);
  };
  tick.onchange = () => {
    set(tick.checked ? reference : null);
    fill();
  };
  fill();
  tick.ariaLabel = `${label} no worse than ${reference}`;
  return html(
    "div",
    { class: "limit" },
    html("label", html("span", label, html("small", unit)), field),
    baseline != null && html("label", { class: "tick", title: tick.ariaLabel }, tick, `≤ ${reference}`),
  );
}

function weightRow(name, plans, { weights }, changed) {
  const value = weights.get(name) ?? 0;
  const shown = html("output", String(value));
  const oninput = ({ target }) => {
    shown.value = target.value;
    if (target.valueAsNumber) weights.set(name, target.valueAsNumber);
    else weights.delete(name);
    changed();
  };
  const slider = html("input", {
    type: "range",
    min: 0,
    max: Math.max(10, value),
    value,
    name: `weight.${name}`,
    oninput,
  });
  return html("label", { class: "weight" }, html("span", plans.measures.get(name).label), slider, shown);
}
