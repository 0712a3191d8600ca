// Every screen, in the order of the study. Its module is screens/<name>.js, and exports `show(page)`.
// One with a `label` is in the navigation, and the others light up the step that they are `under`.
// It cannot be used until the steps that it `needs` are done.

const STUDY = ["shipments", "dock"];

export const SCREENS = {
  shipments: { label: "Shipments", done: (site) => site.files.shipments },
  dock: { label: "Dock", done: (site) => site.settings.dock },
  today: { label: "Today", needs: STUDY, done: (site) => site.files.current },
  rules: { label: "Rules", needs: STUDY },
  calibrate: { label: "Calibrate", needs: STUDY, done: (site) => site.settings.calibration?.fitted },
  search: { label: "Search", needs: STUDY },
  results: { label: "Results", busy: (site) => site.running.length },
  run: { under: "results" },
  edit: { under: "results", needs: STUDY },
};
