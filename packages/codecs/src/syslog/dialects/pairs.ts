// Firewalls whose header is among their `key=value` pairs. All the pairs stay in the message.
import { Cursor } from "../../scan/cursor.js";
import { Time } from "../../scan/scan.js";
import { Text } from "../../scan/text.js";
import { type Reception, scanNumericStamp } from "../timestamp.js";
import type { Dialect, Rule } from "./dialect.js";

const PAIR = /(\w{1,32})=(?:"([^"]{0,255})"|([^\s",]{0,255}))(?:[ ,]{1,2}|$)/y;
/** Later pairs are about the traffic, and can have the same names. */
const MOST_PAIRS = 16;
const NAMES = new Set("id date time timestamp eventtime tz timezone devname devid device_name".split(" "));
const ONE_WORD = /^(?!-$)[^\s\p{Cc}]+$/u;
const DATE = /^\d{4}-\d\d-\d\d$/;
const QUARTER_HOUR = 900;
/** In seconds: how long after an event its line may be written. */
const LAG = 60;

type Pairs = Partial<Record<string, string>>;

const headerAmongPairs: Rule = (cursor, header, reception) => {
  const start = cursor.at;
  const pairs: Pairs = {};
  for (let count = 0, pair; count < MOST_PAIRS && (pair = cursor.match(PAIR)); count++)
    if (NAMES.has(pair[1]!)) pairs[pair[1]!] ??= pair[2] ?? pair[3];
  cursor.moveTo(start);
  header.timestamp = timeOf(pairs, reception);
  if ((header.timestamp ?? pairs.devid ?? (pairs.date && pairs.time)) === undefined) return false;
  header.hostname = ONE_WORD.exec(pairs.devname ?? "")?.[0];
  return true;
};

/**
 * FortiGate: `date=2026-05-11 time=11:30:00 devname="fw1" tz="+0200"`. Sophos has `timezone` or `timestamp`, and SonicWall opens with
 * `id=firewall` and has the date in `time`.
 */
export const firewallPairs: Dialect = [/(?=\w{1,32}=)/y, headerAmongPairs];

function timeOf(pairs: Pairs, reception: Reception): Time | undefined {
  const { id, date = "", time, tz, timezone, eventtime } = pairs;
  if (pairs.device_name !== undefined && time === undefined)
    return readTime(pairs.timestamp ?? "", reception);
  if (time === undefined) return undefined;
  if (!DATE.test(date)) return id === undefined ? undefined : readTime(time, reception);
  const wall = `${date} ${time}`;
  const zone = tz || timezone;
  return zone
    ? readTime(`${wall} ${zone}`, reception)
    : (byEventTime(readTime(`${wall}Z`, reception), eventtime) ?? readTime(wall, reception));
}

/** With no `tz`, the zone is how far the clock, read as UTC, is from `eventtime`, whose first ten digits are seconds since 1970. */
function byEventTime(time: Time | undefined, eventTime = ""): Time | undefined {
  if (time === undefined || !/^\d{10,19}$/.test(eventTime)) return undefined;
  const gap = time.seconds - Number(eventTime.slice(0, 10));
  const offset = Math.round(gap / QUARTER_HOUR) * QUARTER_HOUR;
  const isZone = Math.abs(gap - offset) <= LAG && Math.abs(offset) <= 14 * 3600;
  return isZone ? new Time(time.seconds - offset, time.decimals) : undefined;
}

/** Gives nothing unless all of `stamp` is understood. */
function readTime(stamp: string, reception: Reception): Time | undefined {
  const cursor = new Cursor(Text.of(stamp));
  const time = scanNumericStamp(cursor, reception);
  return time && cursor.ended
    ? new Time(time.seconds, time.decimals && cursor.text.slice(time.decimals))
    : undefined;
}
