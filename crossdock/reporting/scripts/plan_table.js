// The plans within the limits, a page at a time.

const ROWS_A_PAGE = 8;

class PlanTable {
  constructor(plans, choose) {
    Object.assign(this, { plans, choose, by: null, descending: false, page: 0, folding: true });
  }

  // `by` is the figure to sort on, or null for the rank.
  list(choice, ranked) {
    Object.assign(this, { choice, ranked, rank: new Map(ranked.map((plan, place) => [plan, place + 1])) });
    const value = (plan) => (this.by === null ? this.rank.get(plan) : (plan.figures[this.by] ?? Infinity));
    const sign = this.descending ? -1 : 1;
    this.sorted = [...ranked].sort((a, b) => sign * ((value(a) > value(b)) - (value(a) < value(b))));
    const { twins, shortlist, recommended } = this.plans.data;
    const neverHidden = new Set([...shortlist, recommended, ranked[0]?.key]);
    this.twins = this.folding
      ? nearTwins(this.sorted, twins, neverHidden)
      : new Map(this.sorted.map((plan) => [plan, []]));
    this.unfolded = new Set();
    this.page = 0;
    this.arrange();
    this.draw();
  }

  arrange() {
    this.rows = [...this.twins].flatMap(([head, twins]) => (this.unfolded.has(head) ? [head, ...twins] : [head]));
  }

  // Turns to the chosen plan's page.
  follow() {
    const chosen = this.plans.byKey.get(this.choice.plan);
    if (this.rank.has(chosen) && !this.rows.includes(chosen)) {
      this.unfolded.add([...this.twins].find(([, twins]) => twins.includes(chosen))[0]);
      this.arrange();
    }
    const place = this.rows.indexOf(chosen);
    if (place >= 0) this.page = Math.floor(place / ROWS_A_PAGE);
    this.draw();
  }

  draw() {
    const focused = document.activeElement;
    const onRow = focused.matches("#plans tr");
    const names = ["id", ...this.plans.data.columns];
    const shown = this.rows.slice(this.page * ROWS_A_PAGE, (this.page + 1) * ROWS_A_PAGE);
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
        class: !this.twins.has(plan) && "twin",
        "aria-selected": String(plan.key === this.choice.plan),
        tabindex: isTabStop ? 0 : -1,
        onclick: (event) => this.choose(plan.key, event.shiftKey),
      },
      html("td", { class: "number" }, this.twinsButton(plan), String(this.rank.get(plan))),
      texts.map((text) => html("td", { class: "number" }, text)),
      html(
        "td",
        { class: "number" },
        html("button", { class: "link", tabindex: -1, onclick: compare }, compared ? "compared" : "compare"),
      ),
    );
  }

  twinsButton(plan) {
    const count = this.twins.get(plan)?.length;
    if (!count) return null;
    const open = this.unfolded.has(plan);
    const onclick = (event) => {
      event.stopPropagation();
      this.unfold(plan, !open);
    };
    const attributes = { class: "link twins", tabindex: -1, "aria-expanded": String(open), onclick };
    return html("button", attributes, `${open ? "−" : "+"}${figure(count)} similar`);
  }

  unfold(plan, open) {
    if (open) this.unfolded.add(plan);
    else this.unfolded.delete(plan);
    this.arrange();
    this.draw();
  }

  press(event) {
    const key = event.target.closest("tbody tr")?.dataset.plan;
    if (!key || event.ctrlKey || event.metaKey || event.altKey) return;
    const here = this.rows.findIndex((plan) => plan.key === key);
    if (event.key === "ArrowRight" || event.key === "ArrowLeft") {
      if (!this.twins.get(this.rows[here])?.length) return;
      event.preventDefault();
      this.unfold(this.rows[here], event.key === "ArrowRight");
      return;
    }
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
      this.rows[Math.max(0, Math.min(here + step, this.rows.length - 1))].key,
      event.key === "c",
    );
  }

  drawPager(shown) {
    const [first, count, all] = [this.page * ROWS_A_PAGE, this.sorted.length, this.plans.front.length];
    const rows = this.rows.length;
    const turn = (id, text, step, possible) => {
      const onclick = () => {
        this.page += possible ? step : 0;
        this.draw();
      };
      return rows > ROWS_A_PAGE && html("button", { id, onclick, "aria-disabled": String(!possible) }, text);
    };
    const save = () => saveFile("front-filtered.csv", this.plans.frontCsv(this.sorted));
    const total =
      count === all ? counted(all, "plan") : `${figure(count)} of ${counted(all, "plan")} within the limits`;
    const folded = rows < count ? `, in ${counted(rows, "row")}` : "";
    const range = rows > shown ? `, showing ${figure(first + 1)}–${figure(first + shown)}` : "";
    const onchange = ({ target }) => {
      this.folding = target.checked;
      this.list(this.choice, this.ranked);
      this.follow();
    };
    const fold = html("input", { id: "fold", type: "checkbox", checked: this.folding, onchange });
    refill("count", total);
    refill(
      "pager",
      html("p", { class: "note" }, total, folded, range, ". Keys: ↑ ↓ choose, → ← unfold and fold, C compares."),
      html(
        "div",
        { class: "tools" },
        html("label", { title: "Plans within about 0.5% on every objective, and close on the other figures" }, fold, "Fold similar plans"),
        turn("previous", "Previous", -1, first > 0),
        turn("next", "Next", 1, first + shown < rows),
        html("button", { id: "download-front", onclick: save, disabled: !count }, "Download this list"),
      ),
    );
  }
}
