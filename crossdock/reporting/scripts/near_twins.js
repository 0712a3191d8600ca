// Plans that differ by less than is worth showing.
/* exported nearTwins */

// Maps each plan that heads a row to the later plans that fold under it, in the order of `plans`.
// A twin is compared with its head alone, so that a chain of small steps cannot hide a large one.
// The plans whose keys are in `neverHidden` always head a row.
function nearTwins(plans, tolerances, neverHidden) {
  const [names, most] = [Object.keys(tolerances), Object.values(tolerances)];
  const heads = [];
  for (const plan of plans) {
    const values = names.map((name) => plan.figures[name]);
    const isClose = (head) => values.every((value, at) => Math.abs(value - head.values[at]) <= most[at]);
    const head = neverHidden.has(plan.key) ? null : heads.find(isClose);
    if (head) head.twins.push(plan);
    else heads.push({ plan, values, twins: [] });
  }
  return new Map(heads.map(({ plan, twins }) => [plan, twins]));
}
