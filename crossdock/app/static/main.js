// Shows the screen that the address names, inside the frame that all screens share.

import { addressOf, currentAddress, go } from "./address.js";
import { confirmed } from "./parts/dialog.js";
import { clearMessage } from "./parts/feedback.js";
import { emptyState, link, waiting } from "./parts/layout.js";
import { plainly } from "./parts/wording.js";
import { filled, hideTooltip, html, refill } from "./report.js";
import { SCREENS } from "./screens.js";
import { get, Refusal } from "./server.js";

const main = document.getElementById("screen");
let shown = null;

// What a screen's `show` gets. Once the user has left, whatever the screen still does has no effect.
class Page {
  constructor(params) {
    this.params = params;
    this.address = location.hash;
    this.box = html("div", { class: "screen" });
    this.leaving = new AbortController();
    this.signal = this.leaving.signal;
    this.site = null;
    this.hasUnsavedWork = () => false;
    this.keepsDrafts = false; // whether unsaved work is still there after a reload
  }

  // The bar at the foot: a few words on where the user stands, and the buttons that lead on.
  next(words, ...buttons) {
    if (this.signal.aborted) return;
    refill("next", html("div", { class: "words" }, words), html("div", { class: "tools" }, buttons));
  }

  // Puts the screen on display before `show` has ended, as a map needs in order to know its width.
  fill(...parts) {
    this.box.replaceChildren();
    filled(this.box, parts);
    if (!this.signal.aborted && !this.box.isConnected) main.replaceChildren(this.box);
  }

  // Goes on after saving, so without asking about unsaved work.
  proceed(screen) {
    this.hasUnsavedWork = () => false;
    if (!this.signal.aborted) go(screen);
  }

  // Lights up another step than the one that screens.js gives.
  under(step) {
    if (!this.signal.aborted) drawFrame(this.site, step);
  }

  async reload() {
    if (this.signal.aborted) return;
    const [scrolled, focused] = [main.scrollTop, document.activeElement.id];
    await show(true);
    main.scrollTop = scrolled;
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  // Changes the address without showing the screen again.
  readdress(params) {
    if (this.signal.aborted || location.hash !== this.address) return;
    Object.assign(this.params, params);
    this.address = addressOf(currentAddress().screen, this.params);
    history.replaceState(null, "", this.address);
  }
}

async function show(again = false) {
  const { screen, params } = currentAddress();
  shown?.leaving.abort();
  const page = (shown = new Page(params));
  hideTooltip();
  main.ariaBusy = "true";
  if (!again) {
    refill("screen", waiting("Reading the site’s files…"));
    refill("next");
  }
  try {
    page.site = await get("site");
    if (page.signal.aborted) return;
    if (!Object.hasOwn(SCREENS, screen)) {
      location.replace(addressOf(firstScreen(page.site)));
      return;
    }
    drawFrame(page.site, screen);
    const lacking = SCREENS[screen].needs?.find((step) => !SCREENS[step].done(page.site));
    if (lacking) sendBack(page, lacking);
    else await (await import(`./screens/${screen}.js`)).show(page);
  } catch (error) {
    if (!(error instanceof Refusal)) reportError(error);
    const retry = html("button", { onclick: () => page.reload() }, "Try again");
    page.fill(emptyState("This screen cannot be shown", plainly(error.message), retry));
    page.next("The steps at the top lead to where it can be mended.");
  }
  if (!page.signal.aborted) main.ariaBusy = "false";
}

function firstScreen(site) {
  return ["shipments", "dock"].find((step) => !SCREENS[step].done(site)) ?? "results";
}

function sendBack(page, lacking) {
  const { label } = SCREENS[lacking];
  const text = "The study needs your shipments and your dock before anything can be worked out.";
  page.fill(emptyState(`First: ${label}`, text, link(`Go to ${label}`, addressOf(lacking), "primary")));
}

function drawFrame(site, screen) {
  const current = SCREENS[screen].under ?? screen;
  const steps = Object.entries(SCREENS).filter(([, { label }]) => label);
  refill(
    "steps",
    steps.map(([name, { label, done, busy }]) => {
      const state = busy?.(site) ? "busy" : done?.(site) ? "done" : null;
      const mark = state && html("i", { class: state, role: "img", "aria-label": state });
      return html("a", { href: addressOf(name), "aria-current": name === current && "page" }, label, mark);
    }),
  );
  const label = site.synthetic && html("span", { class: "tag" }, "synthetic");
  refill("site-name", { title: site.folder }, html("span", site.name), label);
  document.title = `${SCREENS[current].label} · ${site.name} · crossdock`;
}

async function navigate() {
  if (shown?.hasUnsavedWork()) {
    const wanted = location.hash;
    history.replaceState(null, "", shown.address);
    const detail = shown.keepsDrafts
      ? "Your changes wait here, but do not count until you save them."
      : "Your changes on this screen will be lost.";
    if (!(await confirmed("Leave without saving?", detail, "Leave"))) return;
    history.replaceState(null, "", wanted);
  }
  clearMessage();
  await show();
}

addEventListener("hashchange", navigate);
addEventListener("beforeunload", (event) => {
  if (shown?.hasUnsavedWork() && !shown.keepsDrafts) event.preventDefault();
});
// A file that misses a drop zone would otherwise be opened in place of the app.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
show();
