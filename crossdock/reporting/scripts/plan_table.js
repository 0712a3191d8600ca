// The plans within the limits, a page at a time.

const ROWS_A_PAGE = 8;

class PlanTable {
  constructor(plans, choose) {
    Object.assign(this, { plans, choose, by: null, descending: false, page: 0 });
  }

  // `by` is the figure to sort on, or null for the rank.
  list(choice, ranked) {
    Object.assign(this, { choice, ranked, rank: new Map(ranked.map((plan, place) => [plan, place + 1])) });
    const value = (plan) => (this.by === null ? this.rank.get(plan) : (plan.figures[this.by] ?? Infinity));
    const sign = this.descending ? -1 : 1;
    this.sorted = [...ranked].sort((a, b) => sign * ((value(a) > value(b)) - (value(a) < value(b))));
    this.page = 0;
    this.draw();
  }

  // Turns to the chosen plan's page.
  follow() {
    const place = this.sorted.findIndex((plan) => plan.key === this.choice.plan);
    if (place >= 0) this.page = Math.floor(place / ROWS_A_PAGE);
    this.draw();
  }

  draw() {
    const focused = document.activeElement;
    const onRow = focused.matches("#plans tr");
    const names = ["id", ...this.plans.data.columns];
    const shown = this.sorted.slice(this.page * ROWS_A_PAGE, (this.page + 1) * ROWS_A_PAGE);
    const stop = shown.find((plan) => plan.key === this.choice.plan) ?? shown[0];
    const table = html(
      "table",
      { role: "grid", "aria-label": "Plans within the limits", onkeydown: (event) => this.press(event) },
      html(
        "thead",
        html(
          "tr",
          [null, ...names].map((name, place) => this.header(name, place)),
          html("td"),
        ),
      ),
      html(
        "tbody",
        shown.map((plan) => this.row(plan, names, plan === stop)),
      ),
    );
    refill(
      "plans",
      shown.length ? table : html("p", { class: "caution" }, "No plan is within these limits."),
    );
    this.drawPager(shown.length);
    if (onRow) table.querySelector("tr[tabindex='0']")?.focus({ preventScroll: true });
    else if (!focused.isConnected) document.getElementById(focused.id)?.focus({ preventScroll: true });
  }

  header(name, place) {
    const { label, unit } = name === null ? { label: "Rank" } : this.plans.measures.get(name);
    const onclick = () => {
      Object.assign(this, { descending: this.by === name && !this.descending, by: name });
      this.list(this.choice, this.ranked);
    };
    const order = this.by === name && (this.descending ? "descending" : "ascending");
    const button = html(
      "button",
      { id: `sort-${place}`, onclick },
      html("span", label),
      html("small", unit || "\u00a0"),
    );
    return html("th", { class: "number", "aria-sort": order }, button);
  }

  row(plan, names, isTabStop) {
    const compare = (event) => {
      event.stopPropagation();
      this.choose(plan.key, true);
    };
    const texts = names.map((name) =>
      name === "id" ? plan.key : shownValue(plan.figures[name], this.plans.digits(name)),
    );
    const compared = plan.key === this.choice.against && plan.key !== this.choice.plan;
    return html(
      "tr",
      {
        "data-plan": plan.key,
        "aria-selected": String(plan.key === this.choice.plan),
        tabindex: isTabStop ? 0 : -1,
        onclick: (event) => this.choose(plan.key, event.shiftKey),
      },
      [String(this.rank.get(plan)), ...texts].map((text) => html("td", { class: "number" }, text)),
      html(
        "td",
        { class: "number" },
        html("button", { class: "link", tabindex: -1, onclick: compare }, compared ? "compared" : "compare"),
      ),
    );
  }

  press(event) {
    const key = event.target.closest("tbody tr")?.dataset.plan;
    if (!key || event.ctrlKey || event.metaKey || event.altKey) return;
    const here = this.sorted.findIndex((plan) => plan.key === key);
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: ROWS_A_PAGE,
      PageUp: -ROWS_A_PAGE,
      Home: -Infinity,
      End: Infinity,
    };
    const step = { ...steps, Enter: 0, " ": 0, c: 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.choose(
      this.sorted[Math.max(0, Math.min(here + step, this.sorted.length - 1))].key,
      event.key === "c",
    );
  }

  drawPager(shown) {
    const [first, count, all] = [this.page * ROWS_A_PAGE, this.sorted.length, this.plans.front.length];
    const turn = (id, text, step, possible) => {
      const onclick = () => {
        this.page += possible ? step : 0;
        this.draw();
      };
      return count > ROWS_A_PAGE && html("button", { id, onclick, "aria-disabled": String(!possible) }, text);
    };
    const save = () => saveFile("front-filtered.csv", this.plans.frontCsv(this.sorted));
    const total =
      count === all ? counted(all, "plan") : `${figure(count)} of ${counted(all, "plan")} within the limits`;
    const range = count > shown ? `, showing ${figure(first + 1)}–${figure(first + shown)}` : "";
    refill("count", total);
    refill(
      "pager",
      html("p", { class: "note" }, total, range, ". Keys: ↑ ↓ choose, C compares."),
      html(
        "div",
        { class: "tools" },
        turn("previous", "Previous", -1, first > 0),
        turn("next", "Next", 1, first + shown < count),
        html("button", { id: "download-front", onclick: save, disabled: !count }, "Download this list"),
      ),
    );
  }
}
