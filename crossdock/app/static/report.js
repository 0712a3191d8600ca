// The report's drawing code, which index.html loads as classic scripts, for the app's modules to import.
/* global COLOURS */

export const { html, svg, filled, refill, figure, signed, counted, dataTable, legend } = globalThis;
export const { dockMap, redrawMap, hideTooltip, drawPlot, plotText } = globalThis;
export const colours = COLOURS;

let plotly;

// Plotly is large, and only a running search needs it.
export function loadPlotly() {
  plotly ??= new Promise((onload, onerror) => {
    document.head.append(html("script", { src: "/app/assets/report/plotly.js", onload, onerror }));
  });
  return plotly;
}
