// Plain words for figures and policies, and the server's messages in the app's own terms.

export const MEANINGS = {
  travel: "How far the forklifts drive in a night.",
  waiting: "How long trailers stand before their unloading starts, added up.",
  congestion: "The time that drivers lose behind one another at busy doors.",
  labour: "The hours of unloading, driving and loading, congestion included.",
  finish: "From the first arrival until the last trailer is empty.",
  missed: "Freight that is unloaded after its destination’s cut time.",
  workers: "The most trailers that are worked at once.",
  moves: "How many doors have another use than today.",
  pressure: "Freight on the floor at the most crowded stack door.",
};

const POLICY_TITLES = {
  "any-door": "Any free door",
  "best-door": "The best free door",
  fcfs: "The first free door",
  "cutoff-first": "Cut times first",
};

export function policyTitle(name) {
  return POLICY_TITLES[name] ?? capitalised(name.replaceAll("-", " "));
}

export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function unitOf(site, name) {
  const unit = site.settings.dock?.unit ?? "m";
  return site.figures[name].unit.replace("{length}", /^f/.test(unit) ? "ft" : "m");
}

export function dateAndTime(seconds) {
  return new Date(1000 * seconds).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

// The control of the app that does what each option of the command line does.
const CONTROLS = {
  where: "Rows to use",
  column: "Columns",
  "layout-column": "The chart’s columns",
  sheet: "Sheet",
  trailers: "Arrivals are in",
  from: "First night",
  to: "Last night",
  "drop-nights": "Nights to leave out",
  "per-trip": "Weight or cube of one unit",
  "day-starts": "A night begins at",
  dates: "Dates such as 3/4",
  decimal: "Decimal mark",
  encoding: "Text encoding",
  current: "Today",
  layout: "Today",
  objectives: "What should be low",
  policy: "How trailers get their doors",
  "max-moves": "Doors that may change",
  "strip-doors": "Strip doors",
  "stack-doors": "Stack doors",
  limit: "Limits",
  holdout: "Share of nights held out",
  wage: "Cost of a worker-hour",
  time: "Search for",
  evaluations: "Evaluations",
  seed: "Seed",
  jobs: "Cores",
  crew: "Crews",
  volume: "Volumes",
  step: "Doors a stage",
};

const ADVISED_OPTION =
  /\b([Gg])ive --([a-z-]+)((?: "[^"]*"| [\w-]+=[^\s,]*[^\s,.]| [\w-]+=)?)(?: or "[^"]*")?/g;

// The readers and commands advise options of the command line, which a user of the app never types.
export function plainly(text) {
  const advice = (whole, initial, option, value) => {
    if (!Object.hasOwn(CONTROLS, option)) return whole;
    const telling = value && !/VALUE|HEADER/.test(value) ? ` (${value.trim().replaceAll('"', "")})` : "";
    return `${initial === "G" ? "Use" : "use"} “${CONTROLS[option]}”${telling}`;
  };
  return text
    .replace(/ ?Options from \[reading\] in the terminal file apply: [^.]*\./, "")
    .replace(ADVISED_OPTION, advice)
    .replace(/(?<![\w-])--([a-z-]+)/g, (whole, option) =>
      Object.hasOwn(CONTROLS, option) ? `“${CONTROLS[option]}”` : whole,
    );
}
