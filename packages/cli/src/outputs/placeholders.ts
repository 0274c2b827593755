// Placeholders of --files that are unlikely to do what their user means.

// prettier-ignore
const VALUES = [
  "hostname", "app", "format", "facility", "severity", "procId", "msgId", "name", "type", "status", "sampleRate",
  "delta", "date",
];
const OBJECTS = ["fields", "tags", "data", "structuredData", "extra", "extensions", "values"];
const EVER_NEW: Readonly<Record<string, string>> = {
  source: "it has the sender's port; {hostname} is the sender's address where an event names no host",
  receivedAt: "{date} is its date",
  timestamp: "see {date}",
  message: "see {app}",
  fullMessage: "see {app}",
};

/** A user's stages can give an event any field, so `hasStages` leaves only what looks like a slip. */
export function placeholderWarnings(fields: readonly string[], hasStages: boolean): string[] {
  return fields.flatMap((field) => {
    const doubt = doubtAbout(field, hasStages);
    return doubt === undefined ? [] : `warning: {${field}} in --files ${doubt}`;
  });
}

function doubtAbout(field: string, hasStages: boolean): string | undefined {
  const [first = "", ...rest] = field.split(".");
  const effect = "so events may all go to @none";
  if (Object.hasOwn(EVER_NEW, field)) return `can make a new file for each event: ${EVER_NEW[field]}`;
  if (rest.length > 0 ? OBJECTS.includes(first) : VALUES.includes(first)) return undefined;
  if (OBJECTS.includes(first)) return `has members, ${effect}; name one, as in {${first}.NAME}`;
  const meant = (rest.length > 0 ? OBJECTS : VALUES).find((known) => isNear(first, known));
  if (meant === undefined) return hasStages ? undefined : `is no field of an event, ${effect}`;
  return `is no field of an event, ${effect}; did you mean {${[meant, ...rest].join(".")}}?`;
}

/** Whether one begins the other, or they differ in at most two letters at one place. Case and marks do not count. */
function isNear(given: string, known: string): boolean {
  const [a, b] = [given.toLowerCase().replace(/[_-]/g, ""), known.toLowerCase()];
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return (
    shorter >= 3 && (head === shorter || (shorter > 4 && Math.max(a.length, b.length) - head - tail <= 2))
  );
}
