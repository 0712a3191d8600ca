// Added to a run's offline page when the app shows it in a frame. It tells the app which plan is chosen.
/* global explored, explorer, fragmentOf, limitValue */

document.head.appendChild(document.createElement("style")).textContent =
  "@media screen { .masthead, .search-again { display: none; } main { padding-top: 0; } }";

if (typeof explored !== "undefined") {
  explored.then(() => {
    const tell = () => {
      const { choice, plans, ranked } = explorer;
      const { name, baseline } = plans.byKey.get(choice.plan);
      const limits = [...choice.limits].map(([figure, limit]) => [figure, limitValue(figure, limit, plans)]);
      const chosen = {
        name,
        plan: baseline ? null : choice.plan,
        fragment: fragmentOf(choice, plans),
        unmetLimits: ranked.length ? null : Object.fromEntries(limits),
      };
      parent.postMessage(chosen, new URL(location.href).origin);
    };
    // The explorer writes this heading again after every change of plan, limits or weights.
    new MutationObserver(tell).observe(document.getElementById("chosen-name"), { childList: true });
    tell();
  });
}
