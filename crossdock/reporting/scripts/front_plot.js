// The Pareto plot.

class FrontPlot {
  constructor(plans, choose) {
    Object.assign(this, { plans, choose, element: document.getElementById("front"), zoom: "useful" });
    // Rings of our own mark the selection: Plotly would redraw every point to move one.
    this.rings = ["other", "chosen"].map((name) => html("div", { class: `ring ${name}`, hidden: true }));
    this.element.after(...this.rings);
  }

  async draw(choice, ranked) {
    Object.assign(this, { choice, ranked });
    const { plans } = this;
    const { x, y, colour } = choice;
    const within = new Set(ranked);
    const outside = plans.front.filter((plan) => !within.has(plan));
    const baselines = plans.baselines.filter(({ figures }) => figures[x] != null && figures[y] != null);
    const size = plans.front.length > 300 ? 6 : plans.front.length > 40 ? 8 : 11;
    const symbols = ["diamond", "square", "triangle-up", "cross", "x"];
    const traces = [
      this.trace("Outside the limits", outside, { color: "#d5d9df", size: size - 1 }),
      { ...this.trace("Plans", ranked, { size, ...this.colouring(colour, ranked) }), showlegend: false },
      ...baselines.map((plan, place) =>
        this.trace(plan.name, [plan], {
          color: "#1d2733",
          size: 12,
          symbol: symbols[place % symbols.length],
        }),
      ),
    ];
    const framed = this.framed(baselines);
    await drawPlot(this.element, traces, {
      xaxis: this.axis(x, framed),
      yaxis: this.axis(y, framed),
      showlegend: true,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
    });
    this.listen();
    this.mark();
  }

  trace(name, members, marker) {
    const column = (figure) => members.map((plan) => plan.figures[figure]);
    const [x, y, customdata] = [
      column(this.choice.x),
      column(this.choice.y),
      members.map((plan) => plan.key),
    ];
    return {
      type: "scatter",
      mode: "markers",
      name: plotText(name),
      x,
      y,
      customdata,
      marker,
      hoverinfo: "none",
    };
  }

  colouring(name, members) {
    if (!name || !members.length) return { color: COLOURS.strip };
    const title = { text: plotText(this.plans.heading(name)), side: "right" };
    const colorbar = {
      title,
      thickness: 10,
      outlinewidth: 0,
      exponentformat: "none",
      separatethousands: true,
    };
    return { color: members.map((plan) => plan.figures[name]), colorscale: "Viridis", colorbar };
  }

  // The useful region: the plans within the limits, less a long tail that is far worse than the reference.
  framed(baselines) {
    const { plans, ranked, choice } = this;
    if (this.zoom === "all" || !ranked.length) return [...plans.front, ...baselines];
    if (this.zoom === "plans") return [...ranked, plans.byKey.get(choice.plan)];
    const [mostX, mostY] = [this.cutOff(choice.x), this.cutOff(choice.y)];
    const near = ({ figures }) => figures[choice.x] <= mostX && figures[choice.y] <= mostY;
    const always = [
      ranked[0],
      plans.byKey.get(choice.plan),
      ...baselines.filter((plan) => plan === plans.reference),
    ];
    return [...always, ...[...ranked, ...baselines].filter(near)];
  }

  cutOff(name) {
    const { plans, ranked } = this;
    const anchor = plans.reference?.figures[name];
    if (ranked.length <= 30 || anchor == null || !plans.data.criteria.includes(name)) return Infinity;
    const values = ranked.map((plan) => plan.figures[name]).sort((a, b) => a - b);
    const most = Math.max(2 * anchor - values[0], values[Math.floor(values.length / 4)]);
    return most - values[0] < 0.6 * (values.at(-1) - values[0]) ? most : Infinity;
  }

  axis(name, members) {
    const [least, most] = extentOf(members.map((plan) => plan.figures[name]));
    const margin = 0.06 * (most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) || 10);
    const ticks = name === "id" && most - least < 10 ? { dtick: 1 } : {};
    const title = { text: plotText(this.plans.heading(name)), standoff: 10 };
    return { title, type: "linear", range: [least - margin, most + margin], ...ticks };
  }

  listen() {
    if (this.listening) return;
    this.listening = true;
    const planAt = ({ points }) => this.plans.byKey.get(points[0].customdata);
    this.element.on("plotly_click", (click) => this.choose(planAt(click).key, click.event.shiftKey));
    this.element.on("plotly_hover", (hover) => this.describe(planAt(hover)));
    this.element.on("plotly_unhover", hideTooltip);
    this.element.on("plotly_afterplot", () => this.mark());
  }

  describe(plan) {
    const { x, y, colour } = this.choice;
    const names = new Set([...this.plans.data.columns, x, y, colour]);
    const lines = [...this.plans.measures.values()]
      .filter(({ name }) => name !== "id" && names.has(name) && plan.figures[name] != null)
      .map(({ name, label, unit, digits }) => `${label}: ${shownValue(plan.figures[name], digits)} ${unit}`);
    const [left, top] = this.pixel(plan);
    const box = this.element.getBoundingClientRect();
    showTooltip({ left: box.left + left, right: box.left + left, bottom: box.top + top }, [
      plan.name,
      ...lines,
    ]);
  }

  // From the plot's top left corner.
  pixel({ figures }) {
    const { xaxis, yaxis } = this.element._fullLayout;
    return [
      xaxis._offset + xaxis.l2p(figures[this.choice.x]),
      yaxis._offset + yaxis.l2p(figures[this.choice.y]),
    ];
  }

  inView({ figures }) {
    const { xaxis, yaxis } = this.element.layout;
    const inside = (value, { range }) => value != null && value >= range[0] && value <= range[1];
    return inside(figures[this.choice.x], xaxis) && inside(figures[this.choice.y], yaxis);
  }

  // Widens the view if the chosen plan lies beyond it.
  follow() {
    const chosen = this.plans.byKey.get(this.choice.plan);
    const placed = chosen.figures[this.choice.x] != null && chosen.figures[this.choice.y] != null;
    this.mark();
    if (placed && !this.inView(chosen)) afterPainting(() => this.draw(this.choice, this.ranked));
  }

  mark() {
    [this.choice.against, this.choice.plan].forEach((key, place) => {
      const [plan, ring] = [this.plans.byKey.get(key), this.rings[place]];
      ring.hidden = !this.inView(plan);
      if (ring.hidden) return;
      const [left, top] = this.pixel(plan);
      Object.assign(ring.style, { left: `${left}px`, top: `${top}px` });
    });
    this.offerZooms();
  }

  offerZooms() {
    const beyond = this.plans.front.filter((plan) => !this.inView(plan)).length;
    const offers = {
      all: beyond > 0 && `Show ${counted(beyond, "more plan")} beyond the edges`,
      plans: this.plans.baselines.length > 0 && this.zoom !== "plans" && "Zoom to the plans alone",
      useful: this.zoom !== "useful" && "Back to the opening view",
    };
    const link = ([zoom, text]) => {
      const onclick = () => Object.assign(this, { zoom }).draw(this.choice, this.ranked);
      return text && html("button", { id: `zoom-${zoom}`, class: "link", onclick }, text);
    };
    const focused = document.activeElement.matches("#plot-note button");
    const note = refill("plot-note", Object.entries(offers).map(link));
    if (focused) note.lastChild?.focus({ preventScroll: true });
  }
}

function shownValue(value, digits) {
  return typeof value === "number" || value == null ? figure(value, digits) : String(value);
}

function afterPainting(work) {
  requestAnimationFrame(() => setTimeout(work));
}
