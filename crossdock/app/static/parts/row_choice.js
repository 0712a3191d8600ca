// Choosing rows by the values in a column, such as one shift of two.

import { counted, html } from "../report.js";
import { complain } from "./feedback.js";
import { choice, menu } from "./fields.js";
import { hint } from "./layout.js";
import { chooseReading } from "./table_reading.js";

const same = (one, other) => one.toLowerCase() === other.toLowerCase();

export function rowChoice(page, reading) {
  const { headers, values, where, warnings, columns } = reading;
  const choosable = headers.filter((header, place) => header && values[place]?.length > 1);
  const warned = (header) => warnings.some((text) => text.includes(`"${header}=`));
  const open = choosable.filter(
    (header) => warned(header) || where.some((each) => same(each.header, header)),
  );
  const groups = html(
    "div",
    open.map((header) => valueBoxes(page, reading, header)),
  );
  const unlisted = where.filter((each) => !open.some((header) => same(each.header, header)));
  const onchange = ({ target }) => {
    groups.append(valueBoxes(page, reading, target.value));
    target.selectedOptions[0].remove();
    target.value = "";
  };
  const others = choosable.filter((header) => !open.includes(header) && header !== columns.units);
  const label = "Choose rows by a column";
  return [
    !open.length && !unlisted.length && hint("Every row counts as freight that is unloaded here."),
    groups,
    unlisted.map((each) => {
      const onclick = () =>
        save(
          page,
          where.filter((other) => other !== each),
        );
      return html("p", conditionText(each), " ", html("button", { class: "link", onclick }, "Remove"));
    }),
    others.length > 0 && menu([["", `${label}…`], ...others], "", { "aria-label": label, onchange }),
  ];
}

function valueBoxes(page, { headers, values, where }, header) {
  const place = headers.indexOf(header);
  const own = where.filter((each) => same(each.header, header));
  const isKept = (value) =>
    own.every(
      (each) => [...each.values, each.values.join(",")].some((one) => same(one.trim(), value)) === each.keeps,
    );
  const onchange = ({ target }) => {
    const ticked = [...group.querySelectorAll("input")].map((box) => box.checked);
    const [kept, dropped] = [true, false].map((is) =>
      values[place].filter((_, at) => ticked[at] === is).map(([value]) => value),
    );
    if (!kept.length) {
      target.checked = true;
      complain("Keep at least one value, or no row is left.");
      return;
    }
    // A list has commas between its values, so each dropped value gets a condition of its own.
    const conditions =
      kept.length === 1
        ? [{ header, values: kept, keeps: true }]
        : dropped.map((value) => ({ header, values: [value], keeps: false }));
    save(page, [...where.filter((each) => !own.includes(each)), ...conditions]);
  };
  const box = ([value, count], at) =>
    choice(
      { type: "checkbox", id: `rows-${place}-${at}`, checked: isKept(value), onchange },
      value,
      counted(count, "row"),
    );
  const group = html(
    "fieldset",
    html("legend", header),
    html("div", { class: "values" }, values[place].map(box)),
  );
  return group;
}

function conditionText({ header, values, keeps }) {
  return `${header}${keeps ? "=" : "!="}${values.join(",")}`;
}

function save(page, conditions) {
  return chooseReading(page, ["where"], conditions.length ? conditions.map(conditionText) : null);
}
