const DEEPEST = 4;
const MOST_MEMBERS = 50;

/** Any value as short text. `util.inspect` would do, but this must also run in a browser. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === "string") return depth === 0 ? value : JSON.stringify(value);
  if (typeof value === "function") return `[function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (value instanceof Error || value instanceof RegExp || value instanceof URL) return String(value);
  if (depth === DEEPEST) return "…";

  const nested = (member: unknown): string => describe(member, depth + 1);
  // Other iterables are left unread: reading one may use it up.
  if (Array.isArray(value) || value instanceof Uint8Array || value instanceof Set || value instanceof Map) {
    return `[${list<unknown>(value, nested)}]`;
  }
  return `{${list(Object.entries(value), ([name, member]) => `${name}: ${nested(member)}`)}}`;
}

function list<M>(members: Iterable<M>, show: (member: M) => string): string {
  const shown: string[] = [];
  for (const member of members) {
    if (shown.length === MOST_MEMBERS) return `${shown.join(", ")}, …`;
    shown.push(show(member));
  }
  return shown.join(", ");
}
