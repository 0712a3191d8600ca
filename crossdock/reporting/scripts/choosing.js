// What the reader has chosen, as kept in the URL fragment, and the ranking that follows from it.

// `limits` maps a figure to a number or a baseline's name, as `pick --max` does.
function choiceFrom(fragment, plans) {
  const { data } = plans;
  const given = new URLSearchParams(fragment.replace(/^#/, ""));
  const axis = (name) => (plans.numeric.includes(given.get(name)) ? given.get(name) : data.axes[name]);
  const key = (name, otherwise) => (plans.byKey.has(given.get(name)) ? given.get(name) : otherwise);
  const choice = {
    plan: key("plan", data.recommended),
    against: key("against", data.reference ?? data.recommended),
    x: axis("x"),
    y: axis("y"),
    colour: given.get("colour") === "" ? null : axis("colour"),
    limits: new Map(),
    weights: new Map(),
  };
  for (const name of data.costs) {
    const [limit, weight] = [given.get(`max.${name}`), Number(given.get(`weight.${name}`))];
    if (limit === data.reference && plans.reference?.figures[name] != null) choice.limits.set(name, limit);
    else if (limit && Number.isFinite(Number(limit))) choice.limits.set(name, Number(limit));
    if (weight > 0 && Number.isFinite(weight) && data.criteria.includes(name)) choice.weights.set(name, weight);
  }
  if (!plans.byKey.has(given.get("plan")) && choice.limits.size + choice.weights.size > 0) {
    choice.plan = rankedPlans(choice, plans)[0]?.key ?? choice.plan;
  }
  return choice;
}

function fragmentOf(choice, { data }) {
  const axes = ["x", "y", "colour"].filter((name) => choice[name] !== data.axes[name]);
  return `#${new URLSearchParams([
    ["plan", choice.plan],
    ["against", choice.against],
    ...axes.map((name) => [name, choice[name] ?? ""]),
    ...[...choice.limits].map(([name, limit]) => [`max.${name}`, limit]),
    ...[...choice.weights].map(([name, weight]) => [`weight.${name}`, weight]),
  ])}`;
}

function limitValue(name, limit, plans) {
  return typeof limit === "number" ? limit : plans.reference.figures[name];
}

function meetsLimits(limits, plans) {
  const { tolerance } = plans.data;
  const bounds = [...limits].map(([name, limit]) => [name, limitValue(name, limit, plans)]);
  return ({ figures }) =>
    bounds.every(([name, most]) => figures[name] <= most + tolerance * (1 + Math.abs(most)));
}

// The plans within the limits, best first. The first is the one that choosing.py chooses.
function rankedPlans({ limits, weights }, plans) {
  const { criteria, objectives, tolerance } = plans.data;
  const within = plans.front.filter(meetsLimits(limits, plans));
  const standing = (plan) => (weights.size ? 0 : plan.standing);
  const best = extentOf(within.map(standing))[0];
  const pool = within.filter((plan) => standing(plan) === best);
  const scales = criteria
    .map((name) => [name, ...extentOf(pool.map((plan) => plan.figures[name]))])
    .filter(([, least, most]) => most - least > tolerance * Math.max(Math.abs(least), Math.abs(most)));
  const total = ({ figures }, weight) =>
    scales.reduce(
      (sum, [name, least, most]) => sum + (weight(name) * (figures[name] - least)) / (most - least),
      0,
    );
  const keyed = within.map((plan) => ({
    plan,
    weighted: total(plan, (name) => weights.get(name) ?? 0),
    even: total(plan, (name) => Number(objectives.includes(name))),
  }));
  keyed.sort(
    (a, b) =>
      standing(a.plan) - standing(b.plan) ||
      a.weighted - b.weighted ||
      a.even - b.even ||
      a.plan.figures.id - b.plan.figures.id,
  );
  return keyed.map(({ plan }) => plan);
}
