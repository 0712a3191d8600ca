// Joins the parts of the page, and keeps them in step with what the reader has chosen.

class Explorer {
  constructor(data) {
    this.plans = new Plans(data);
    this.dock = data.dock && {
      ...data.dock,
      index: new Map(data.dock.labels.map((label, door) => [label, door])),
    };
    this.choose = this.choose.bind(this);
    this.plot = new FrontPlot(this.plans, (key, toCompare) => this.choose(key, toCompare, true));
    this.table = new PlanTable(this.plans, this.choose);
  }

  async start() {
    document.body.classList.add("running");
    document.body.classList.toggle("alone", this.plans.byKey.size === 1);
    this.linkShortlist();
    await this.open();
    await this.drawConvergence();
    addEventListener("hashchange", () => this.open());
    addEventListener("touchmove", hideTooltip, { passive: true });
    this.followWidth();
  }

  followWidth() {
    const box = document.getElementById("view");
    let [width, waiting] = [box.clientWidth, null];
    const redraw = () => {
      // The section has no width while the sheet is being printed.
      if (!box.clientWidth || box.clientWidth === width) return;
      width = box.clientWidth;
      this.drawPlans();
    };
    addEventListener("resize", () => {
      clearTimeout(waiting);
      waiting = setTimeout(redraw, 50);
    });
  }

  async open() {
    const { plans } = this;
    this.choice = choiceFrom(location.hash, plans);
    this.ranked = rankedPlans(this.choice, plans);
    drawAxes(plans, this.choice, () => {
      this.remember();
      this.plot.draw(this.choice, this.ranked);
    });
    drawChoices(plans, this.choice, () => this.rank());
    this.table.list(this.choice, this.ranked);
    this.table.follow();
    this.drawPlans();
    await this.plot.draw(this.choice, this.ranked);
  }

  // New limits or weights choose the plan that now ranks first.
  rank() {
    this.ranked = rankedPlans(this.choice, this.plans);
    this.choice.plan = this.ranked[0]?.key ?? this.choice.plan;
    this.table.list(this.choice, this.ranked);
    this.drawPlans();
    this.remember();
    // A slider fires many times a second, and only its last position needs plotting.
    clearTimeout(this.plotting);
    this.plotting = setTimeout(() => this.plot.draw(this.choice, this.ranked), 80);
  }

  // From the plot, all that stands below the map is out of sight, so it can wait until the map has been painted.
  choose(key, toCompare = false, mapFirst = false) {
    this.choice[toCompare ? "against" : "plan"] = key;
    const list = () => (toCompare ? this.table.draw() : this.table.follow());
    if (mapFirst) afterPainting(list);
    else list();
    this.drawPlans(mapFirst);
    this.plot.follow();
    if (mapFirst) afterPainting(() => this.remember());
    else this.remember();
  }

  drawPlans(mapFirst = false) {
    const { plans, choice } = this;
    const plan = plans.opened(choice.plan);
    const other = choice.against === choice.plan ? null : plans.opened(choice.against);
    const today = plans.byKey.has("today") && plan.key !== "today" ? plans.opened("today") : null;
    const page = {
      data: plans.data.view,
      dock: this.dock,
      other: other?.rows ? other : null,
      today: today?.rows ? today : null,
    };
    const drawRest = () => {
      if (this.page !== page) return;
      offerSheets(plan, page);
      drawAgainst(plans, choice, this.choose);
      inPlace(() => drawComparison(plans, plan, other, page));
    };
    this.page = page;
    inPlace(() => drawChosen(plans, plan, page, choice, this.ranked));
    if (mapFirst) afterPainting(drawRest);
    else drawRest();
    for (const row of document.querySelectorAll("#shortlist [data-plan]")) {
      row.ariaCurrent = String(row.dataset.plan === plan.key);
    }
  }

  remember() {
    history.replaceState(null, "", fragmentOf(this.choice, this.plans));
  }

  linkShortlist() {
    for (const row of document.querySelectorAll("#shortlist [data-plan]")) {
      row.tabIndex = 0;
      row.onclick = (event) => this.choose(row.dataset.plan, event.shiftKey);
      row.onkeydown = (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        row.onclick(event);
      };
    }
  }

  drawConvergence() {
    const { convergence } = this.plans.data;
    if (!convergence) return null;
    const { title, evaluations, seconds, values } = convergence;
    const box = refill("convergence", html("h3", "Convergence")).appendChild(html("div"));
    const hovertemplate = "%{y:,.1f} after %{x:,} evaluations (%{customdata:.2f} s)<extra></extra>";
    return drawPlot(
      box,
      [{ x: evaluations, y: values, customdata: seconds, mode: "lines+markers", hovertemplate }],
      {
        height: 250,
        xaxis: { title: { text: "Evaluations" }, rangemode: "tozero" },
        yaxis: { title: { text: plotText(title) } },
      },
    );
  }
}

// While a section is empty the page is shorter, and the browser would scroll.
function inPlace(redraw) {
  document.body.style.minHeight = `${document.body.offsetHeight}px`;
  redraw();
  document.body.style.minHeight = "";
}

let explorer;
const explored = loadData().then((data) => (explorer = new Explorer(data)).start());
