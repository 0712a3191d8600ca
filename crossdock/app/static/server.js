// Calls to the app's own routes.

import { confirmed } from "./parts/dialog.js";

// Something that the user can mend, in the server's words.
export class Refusal extends Error {
  constructor(text, details = {}) {
    super(text);
    this.details = details;
  }
}

export class Unreachable extends Refusal {}

export function routeTo(path, query = {}) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null));
  return `/app/${path}${String(given) && `?${given}`}`;
}

export function get(path, query) {
  return call(routeTo(path, query));
}

export function post(path, content = {}) {
  const headers = { "content-type": "application/json" };
  return call(routeTo(path), { method: "POST", headers, body: JSON.stringify(content) });
}

export function upload(path, query, body) {
  return call(routeTo(path, query), { method: "POST", body });
}

// Calls `write(version)`. If the file is no longer at that version, the user decides whether to go over it.
// Resolves to null if they decide against it.
export async function writeAsking(version, write) {
  try {
    return await write(version);
  } catch (error) {
    if (!error.details?.conflict) throw error;
    const [question, detail, yes] =
      version === null
        ? ["Replace it?", "The file that is there now is kept in the folder “earlier”.", "Replace"]
        : ["Save over it?", "To see the other change first, cancel and reload this page.", "Save mine"];
    const agreed = await confirmed(`${error.message} ${question}`, detail, yes);
    return agreed ? writeAsking(error.details.version, write) : null;
  }
}

// Each change is [keys, value], and null removes a setting.
export function changeTerminal(site, changes) {
  return writeAsking(site.versions.terminal, (version) => post("terminal/change", { changes, version }));
}

async function call(address, options) {
  let response;
  try {
    response = await fetch(address, options);
  } catch {
    throw new Unreachable(
      "The server does not answer. Start it again with “crossdock serve”; nothing saved is lost.",
    );
  }
  if (response.status >= 500)
    throw new Refusal("crossdock itself failed. The server’s window has the details.");
  if (!response.ok) throw new Refusal(await response.text());
  const content = await response.json();
  if (content.refused) throw new Refusal(content.refused, content);
  return content;
}
