// What all our pages draw with. Strings only ever become text nodes, so a name cannot become markup.

// From Okabe and Ito's palette and Paul Tol's, both made for colour-blind readers.
const COLOURS = {
  strip: "#0072b2",
  stack: "#e69f00",
  closed: "#c9ced6",
  congestion: "#882255",
  chosen: "#d55e00",
  other: "#44546a",
  muted: "#8a93a1",
  series: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933"],
};
const FONT = '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

function html(tag, ...parts) {
  return filled(document.createElement(tag), parts);
}

function svg(tag, ...parts) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), parts);
}

// A part is a child, a list of children, or an object of attributes and `on...` listeners.
function filled(element, parts) {
  for (const part of parts.flat(Infinity)) {
    if (part == null || part === false) continue;
    if (part instanceof Node || typeof part !== "object") {
      element.append(part);
      continue;
    }
    for (const [name, value] of Object.entries(part)) {
      if (typeof value === "function") element.addEventListener(name.slice(2), value);
      else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
    }
  }
  return element;
}

// Empties the element with this id, and fills it again.
function refill(id, ...parts) {
  const element = document.getElementById(id);
  element.replaceChildren();
  return filled(element, parts);
}

const NUMBER_FORMATS = [0, 1, 2, 3, 4, 5, 6, 7, 8].map(
  (digits) =>
    new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

function figure(value, least = 0) {
  if (value == null || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  const usual = size >= 1000 ? 0 : size >= 10 ? 1 : 2;
  return NUMBER_FORMATS[Number.isInteger(size) ? 0 : Math.max(usual, least)].format(value + 0);
}

function signed(value, least = 0) {
  return (value > 0 ? "+" : value < 0 ? "−" : "") + figure(Math.abs(value), least);
}

function counted(count, noun) {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

// The least and the greatest.
function extentOf(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value != null) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

// Clock times are read as UTC, so that the reader's time zone cannot shift them.
function minutesOf(text) {
  return Date.parse(`${text.replace(" ", "T")}Z`) / 60000;
}

function clock(minutes) {
  return new Date(Math.round(minutes) * 60000).toISOString().slice(11, 16);
}

function dataTable(headers, rows) {
  const css = headers.map((_, place) => ({
    class: rows.some((row) => typeof row[place] === "number" || row[place]?.dataset?.number) && "number",
  }));
  const cell = (value, place) => html("td", css[place], typeof value === "number" ? figure(value) : value);
  return html(
    "table",
    html(
      "thead",
      html(
        "tr",
        headers.map((text, place) => html("th", css[place], text)),
      ),
    ),
    html(
      "tbody",
      rows.map((row) => html("tr", row.map(cell))),
    ),
  );
}

function rowsTable(rows) {
  return dataTable(Object.keys(rows[0] ?? {}), rows.map(Object.values));
}

// Text for `dataTable` to set like a number.
function numeral(text, css) {
  return html("span", { "data-number": "yes", class: css }, text);
}

// An item is [colour, text] or [colour, text, shape], the shape being a class of `.swatch`.
function legend(items) {
  const swatch = (colour, shape = "") => html("i", { class: `swatch ${shape}`, style: `color:${colour}` });
  const entries = items.map(([colour, text, shape]) => html("span", swatch(colour, shape), text));
  return html("div", { class: "legend" }, entries);
}

// `lines` gives the title and then the other lines, when they are first needed.
function tooltip(element, lines) {
  const show = () => showTooltip(element.getBoundingClientRect(), lines());
  const follow = ({ clientX: x, clientY: y }) => showTooltip({ left: x, right: x, bottom: y }, lines());
  return filled(element, [
    {
      onmouseenter: follow,
      onfocus: show,
      onmouseleave: hideTooltip,
      onblur: hideTooltip,
    },
  ]);
}

function showTooltip(near, [title, ...lines]) {
  hideTooltip();
  const rest = lines.filter(Boolean).map((line) => html("div", line));
  const tip = document.body.appendChild(
    html("div", { id: "tooltip", role: "tooltip" }, html("b", title), rest),
  );
  const { clientWidth, clientHeight } = document.documentElement;
  const fits = near.right + 16 + tip.offsetWidth < clientWidth;
  tip.style.left = `${fits ? near.right + 16 : Math.max(4, near.left - 16 - tip.offsetWidth)}px`;
  tip.style.top = `${Math.max(4, Math.min(near.bottom + 12, clientHeight - tip.offsetHeight - 4))}px`;
}

function hideTooltip() {
  document.getElementById("tooltip")?.remove();
}

// Plotly reads its labels as a dialect of HTML, and its hover templates at "%{".
function plotText(text) {
  return String(text).replace(/[&<>%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function keepFromPlot(event) {
  event.stopPropagation();
}

function drawPlot(element, traces, layout = {}) {
  const axis = { gridcolor: "#e8ebef", linecolor: "#c9ced6", zeroline: false, exponentformat: "none" };
  const look = { font: { family: FONT, size: 12, color: "#1d2733" }, hovermode: "closest" };
  const axes = {
    xaxis: { ...axis, separatethousands: true, automargin: true, ...layout.xaxis },
    yaxis: { ...axis, separatethousands: true, automargin: true, ...layout.yaxis },
  };
  // Plotly would take a swipe for a zoom, and the page could not scroll. A tap still arrives as a click.
  element.addEventListener("touchstart", keepFromPlot, { capture: true, passive: true });
  return Plotly.react(
    element,
    traces,
    { ...look, colorway: COLOURS.series, margin: { l: 64, r: 16, t: 30, b: 48 }, ...layout, ...axes },
    {
      showSendToCloud: false,
      displaylogo: false,
      showTips: false,
      responsive: true,
      modeBarButtons: [["toImage"], ["zoom2d", "pan2d", "autoScale2d"]],
    },
  );
}
