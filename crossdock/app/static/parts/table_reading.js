// How a table was read: its columns to choose from, its first rows, and its faults beside their rows.

import { counted, html } from "../report.js";
import { changeTerminal } from "../server.js";
import { action, attempt } from "./feedback.js";
import { field, fieldGrid, menu } from "./fields.js";
import { hint, notice } from "./layout.js";

// No header can hold these, since the readers strip the spaces round a cell.
const [AUTOMATIC, NONE] = [" automatic", " none"];

// Saves one choice under [reading] in the terminal file, and reads the table again.
export function chooseReading(page, keys, value) {
  return attempt(page.box, async () => {
    await changeTerminal(page.site, [[["reading", ...keys], value]]);
    await page.reload();
  });
}

// Each of `wanted` is [name, label, help]. `table` is where [reading] keeps the chosen headers.
export function columnFields(page, reading, table, wanted) {
  const chosen = page.site.settings.reading?.[table] ?? {};
  const one = ([name, label, help]) => {
    const automatic = name in chosen ? "Find it by its header" : (reading.columns[name] ?? "Not found");
    const headers = reading.headers.filter((header) => header && header !== automatic);
    const stale = chosen[name] && !headers.includes(chosen[name]) ? [chosen[name]] : [];
    const onchange = ({ target: { value } }) =>
      chooseReading(page, [table, name], value === AUTOMATIC ? null : value === NONE ? "" : value);
    const select = menu(
      [[AUTOMATIC, automatic], ...headers, ...stale, [NONE, "There is none"]],
      name in chosen ? chosen[name] || NONE : AUTOMATIC,
      { id: `column-${name}`, class: !reading.columns[name] && "unset", onchange },
    );
    return field(label, select, help);
  };
  return fieldGrid(wanted.map(one));
}

// A column that the reader only guessed is put as a question, so that one click settles it.
export function readingWarning(page, reading, table, text) {
  const name = text.match(/was read as the column (\w+), which is a guess/)?.[1];
  if (!reading.columns[name]) return notice("caution", text);
  const another = () => {
    const select = document.getElementById(`column-${name}`);
    const folded = select?.closest("details");
    if (folded) folded.open = true;
    select?.focus();
  };
  const settle = () => chooseReading(page, [table, name], reading.columns[name]);
  const question = notice(
    "caution",
    `Is “${reading.columns[name]}” the column for the ${name}?`,
    action("Yes", settle),
    action("Choose another", another),
  );
  question.classList.add("question");
  return question;
}

export function rowsTable({ headers, columns }, rows) {
  const used = Object.values(columns);
  const css = (place) => ({ class: !used.includes(headers[place]) && "unused" });
  const head = html(
    "tr",
    html("th", "Row"),
    headers.map((header, place) => html("th", css(place), header)),
  );
  const line = ({ number, cells }) =>
    html(
      "tr",
      html("th", String(number)),
      headers.map((_, place) => html("td", css(place), cells[place])),
    );
  const table = html("table", html("thead", head), html("tbody", rows.map(line)));
  return html("div", { class: "scroll cells", tabindex: 0 }, table);
}

export function faultList(reading) {
  const { faults, fault_count: count } = reading;
  const one = ({ text, where, rows }) =>
    notice(
      "fault",
      where ? `In ${where}: ${text}` : `In the table: ${text}`,
      rows.length > 0 && rowsTable(reading, rows),
    );
  return [
    faults.map(one),
    count > faults.length && hint(`And ${counted(count - faults.length, "more fault")}.`),
  ];
}
