// The plans and baselines of a run, and their CSV files.

class Plans {
  constructor(data) {
    this.data = data;
    this.measures = new Map(data.measures.map((measure) => [measure.name, measure]));
    this.front = data.front[0].map((_, place) => {
      const figures = Object.fromEntries(data.measures.map(({ name }, at) => [name, data.front[at][place]]));
      const [key, standing] = [String(figures.id), data.standing[place]];
      return { key, name: `Plan ${key}`, baseline: false, figures, standing };
    });
    this.baselines = data.baselines.map(([key, figures]) => ({
      key,
      name: key[0].toUpperCase() + key.slice(1),
      baseline: true,
      figures,
    }));
    this.byKey = new Map([...this.baselines, ...this.front].map((plan) => [plan.key, plan]));
    this.reference = this.byKey.get(data.reference) ?? null;
    const isNumeric = (name) =>
      !data.unmeasured.includes(name) && this.front.some((plan) => typeof plan.figures[name] === "number");
    this.numeric = [...this.measures.keys()].filter(isNumeric);
  }

  digits(name) {
    return this.measures.get(name).digits;
  }

  heading(name) {
    const { label, unit } = this.measures.get(name);
    return unit ? `${label} (${unit})` : label;
  }

  // A plan as a view gets it. A baseline that was stored as figures alone has no rows.
  opened(key) {
    const plan = this.byKey.get(key);
    const { rows } = this.data;
    return { ...plan, rows: rowsOf(rows[this.tableOf(plan)], key), layout: rowsOf(rows.layouts, key) };
  }

  tableOf(plan) {
    return plan.baseline ? "baselines" : "solutions";
  }

  planCsv(table, key) {
    return csvText(columnsOf(this.data.rows[table], key));
  }

  frontCsv(plans) {
    return csvText(
      [...this.measures.keys()].map((name) => ({
        name,
        numeric: this.numeric.includes(name),
        texts: plans.map((plan) => String(plan.figures[name] ?? "")),
      })),
    );
  }
}

// One plan's rows of a table that `packed_plans` packed, or null if it has none.
function rowsOf(table, key) {
  const columns = columnsOf(table, key);
  const value = ({ numeric, texts }, row) => (numeric ? parseFloat(texts[row]) : texts[row]);
  const record = (_, row) => Object.fromEntries(columns.map((column) => [column.name, value(column, row)]));
  return columns && columns[0].texts.map(record);
}

function columnsOf(table, key) {
  const place = table?.keys.indexOf(key) ?? -1;
  if (place < 0) return null;
  return table.columns.map(({ name, numeric, cells, codes }) => ({
    name,
    numeric,
    texts: Array.from(codes.slice(table.ends[place - 1] ?? 0, table.ends[place]), (code) => cells[code]),
  }));
}

// The same bytes as `csv_bytes` in files/writing.py.
function csvText(columns) {
  const guarded = (text) => (/^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text);
  const quoted = (text) => (/[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const cells = columns.map(({ name, numeric, texts }) => [
    guarded(name),
    ...(numeric ? texts : texts.map(guarded)),
  ]);
  const text = cells[0].map((_, row) => `${cells.map((column) => quoted(column[row])).join(",")}\n`).join("");
  return /[^\x00-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
