// A screen's address, such as #/run?name=runs/layout-1. It holds all that a reload needs.

export function addressOf(screen, params = {}) {
  const given = new URLSearchParams(Object.entries(params).filter(([, value]) => value != null));
  return `#/${screen}${String(given) && `?${given}`}`;
}

export function currentAddress() {
  const [, screen, query] = location.hash.match(/^#?\/?([^?]*)\??(.*)$/);
  return { screen, params: Object.fromEntries(new URLSearchParams(query)) };
}

export function go(screen, params) {
  location.hash = addressOf(screen, params);
}

// What a tab keeps for itself over a reload. Storage may be full or switched off, which is no fault.
export function remember(key, value) {
  try {
    if (value == null) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}
