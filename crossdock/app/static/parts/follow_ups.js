// Staffing and the roll-out of a plan.

export function followUpButtons() {
  return [];
}

export function repeatForm() {
  return [""];
}
