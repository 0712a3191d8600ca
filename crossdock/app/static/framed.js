// Added to a run's offline page when the app shows it in a frame. It tells the app which plan is chosen.
/* global explored, explorer, fragmentOf, limitValue */

const tellApp = (news) => parent.postMessage(news, new URL(location.href).origin);

// A campaign's page links to the reports in its folder, which the app opens as runs.
addEventListener("click", (event) => {
  const folder = event.target
    .closest("a")
    ?.getAttribute("href")
    ?.match(/^([^:#]+)\/report\.html$/)?.[1];
  if (!folder) return;
  event.preventDefault();
  tellApp({ folder: decodeURIComponent(folder) });
});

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
      tellApp(chosen);
    };
    // The explorer writes this heading again after every change of plan, limits or weights.
    new MutationObserver(tell).observe(document.getElementById("chosen-name"), { childList: true });
    tell();
  });
}
