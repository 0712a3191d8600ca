// Editing a plan by hand, and what can be done with it afterwards.

import { go } from "../address.js";
import { LayoutEditor } from "../editor/layout_editor.js";
import { askedText, confirmed } from "../parts/dialog.js";
import { action, say } from "../parts/feedback.js";
import { menu } from "../parts/fields.js";
import { followUpButtons } from "../parts/follow_ups.js";
import { commandLine, heading, link, noteList } from "../parts/layout.js";
import { policyTitle } from "../parts/wording.js";
import { counted, html } from "../report.js";
import { get, post, Refusal, routeTo, writeAsking } from "../server.js";
import { prepareSearch } from "./search.js";

export async function show(page) {
  const { run, plan, file } = page.params;
  const opened = await get("layout", { run, plan, file });
  const title = file?.replace(/^plans\/|\.\w+$/g, "") ?? (run ? `Plan ${plan}` : "Changes to today’s layout");
  const policy = page.params.policy ?? opened.policy;
  const editor = new LayoutEditor(page, opened, {
    key: `edit ${run} ${plan} ${file}`,
    isPlan: true,
    policy,
    changed: () => offerNext(page, editor, title),
  });
  const command = html("code");
  const showCommand = () => (command.textContent = `${opened.command} --policy ${editor.policy}`);
  const onchange = ({ target }) => {
    editor.policy = target.value;
    page.readdress({ policy: target.value });
    showCommand();
    editor.start();
  };
  const policies = Object.keys(page.site.policies).map((name) => [name, policyTitle(name)]);
  const lead = run
    ? "These figures cover all your nights, so they differ a little from those of the search."
    : "Try a change, and see at once what it does.";
  showCommand();
  page.fill(
    heading(
      title,
      lead,
      html("label", "A trailer gets", menu(policies, policy, { onchange })),
      file && link("Download (CSV)", routeTo("download", { name: file })),
    ),
    editor.box,
    html("div", { class: "small-print" }, noteList(opened.notes), commandLine(command)),
  );
  await editor.start();
}

function offerNext(page, editor, title) {
  const { pins, doors, policy, isEdited } = editor;
  const { scores } = editor.scoreboard;
  const searchRest = () => {
    if (!pins.length)
      throw new Refusal("Pin the doors that you like first: choose the Pin tool, and click them.");
    prepareSearch(page.site, { policy }, { doors, pinned: pins });
  };
  const buttons = [
    action("Search the rest", searchRest),
    ...followUpButtons({ doors, title: isEdited ? `${title}, edited` : title }, policy),
    action("Make it today’s", () => keepAsToday(page, editor)),
    action("Keep as a plan", () => keepAsPlan(page, editor, title), "primary"),
  ];
  for (const button of buttons.slice(1)) button.disabled = !scores;
  const broken = scores?.broken_rules.length;
  const words = [
    broken > 0 && html("b", { class: "worse" }, `Breaks ${counted(broken, "rule")}. `),
    isEdited && "Edited, not kept yet. ",
    pins.length > 0 && `${counted(pins.length, "door")} pinned.`,
  ];
  page.next(words, buttons);
}

async function keepAsPlan(page, editor, suggestion) {
  const title = await askedText(
    "Keep this plan",
    "It is saved as a spreadsheet file, and listed under Results.",
    "Keep",
    "Name",
    suggestion,
  );
  if (title === null) return;
  const known = title === suggestion ? (editor.opened.version ?? null) : null;
  const kept = await writeAsking(known, (version) =>
    post("plans/keep", { doors: editor.doors, title, version }),
  );
  if (!kept) return;
  editor.history.forget();
  page.readdress({ file: kept.name, run: null, plan: null });
  await page.reload();
  say(`Kept as ${kept.name}.`);
}

async function keepAsToday(page, editor) {
  const detail = "Later savings and moves are then measured from it. The file of the present layout is kept.";
  if (!(await confirmed("Make this today’s layout?", detail, "Make it today’s"))) return;
  const write = (version) => post("layout/today", { doors: editor.doors, version });
  if (await writeAsking(page.site.versions.current, write)) go("today");
}
