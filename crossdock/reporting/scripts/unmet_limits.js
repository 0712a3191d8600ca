// What the page says when the chosen plan, or every plan, is outside the reader's limits.
/* global extentOf, figure, html, limitValue, meetsLimits, refill */
/* exported drawUnmetLimits */

// Returns the warning about `plan`, or null if it is within the limits.
function drawUnmetLimits(plans, plan, { limits }, ranked) {
  const broken = [...limits].filter(
    (limit) => plan.figures[limit[0]] != null && !meetsLimits([limit], plans)(plan),
  );
  const excesses = broken.map(([name, limit]) => {
    const [own, most] = [plan.figures[name], limitValue(name, limit, plans)];
    return `${plans.measures.get(name).label.toLowerCase()} is ${amount(plans, name, own)}, against a limit of ${amount(plans, name, most)}`;
  });
  const warning = excesses.length ? `${plan.name} is outside your limits: ${excesses.join("; ")}.` : null;
  const none = ranked.length === 0;
  const reach = none ? [...limits.keys()].map((name) => withinReach(plans, name, limits)) : [];
  const verdict = () => none && html("b", "No plan meets these limits. ");
  refill("reach", none && html("p", { class: "caution" }, verdict(), reach.join(" ")));
  const parts = [
    html("p", verdict(), warning),
    none && [html("p", reach.join(" ")), searchAgain(plans, limits)],
  ];
  refill("unmet", (none || warning) && html("div", { class: "caution" }, parts));
  return warning;
}

function amount(plans, name, value) {
  return `${figure(value, plans.digits(name))} ${plans.measures.get(name).unit}`.trim();
}

// The least value of one figure among the plans that meet the other limits, or else among all.
function withinReach(plans, name, limits) {
  const others = [...limits].filter(([other]) => other !== name);
  const among = plans.front.filter(meetsLimits(others, plans));
  const [least] = extentOf((among.length ? among : plans.front).map((plan) => plan.figures[name]));
  const scope = others.length && among.length ? "within your other limits" : "in this run";
  const label = plans.measures.get(name).label.toLowerCase();
  return `The least ${label} ${scope} is ${amount(plans, name, least)}.`;
}

function searchAgain(plans, limits) {
  const { search } = plans.data.commands;
  if (!search)
    return html("p", "Raise a limit, or search again for longer with that figure as an objective.");
  // The command takes no baseline's name but today's.
  const asked = [...limits].map(([name, limit]) => [
    name,
    limit === "today" ? limit : limitValue(name, limit, plans),
  ]);
  const all = new Map([...Object.entries(search.limits), ...asked]);
  const line = [search.line, ...[...all].map((pair) => `--limit ${pair.join("=")}`)].join(" ");
  return html(
    "p",
    { class: "search-again" },
    "Raise a limit, or search again under these limits: ",
    html("code", { id: "command-search" }, line),
  );
}
