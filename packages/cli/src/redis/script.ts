/**
 * Refills the reservoir, and takes or gives back tokens, in one step on one key.
 *
 * The key is the hash in which bottleneck 2.19 keeps a limiter, as hosts on 0.1.0 share it through that
 * library. They stamp each refill with their own clocks. This script goes by Redis's clock plus `clockLead`,
 * and raises the lead when it finds a stamp from the future. So time goes on from there, and no stretch of it
 * is paid out twice, as it would be if the stamp were set back while that host still ran. Only a start sets
 * it back, to the earlier of Redis's clock and the host's: that frees 0.1.0 hosts from a clock that has
 * gone, for at most one extra reservoir.
 *
 * It always writes, so a Redis that takes no writes refuses every call alike.
 * It answers with the tokens that there were, and with 1 if it could read Redis's clock.
 */
export const SCRIPT = `
if redis.replicate_commands then redis.replicate_commands() end
local key, starting = KEYS[1], ARGV[1] == 'start'
local change, hostTime = tonumber(ARGV[2]), tonumber(ARGV[3])
local kept = redis.call('hmget', key, 'reservoir', 'lastReservoirIncrease', 'clockLead',
  'reservoirIncreaseAmount', 'reservoirIncreaseInterval', 'reservoirIncreaseMaximum')
local tokens, stamp, lead = tonumber(kept[1]), tonumber(kept[2]), tonumber(kept[3]) or 0
local step, interval, most = tonumber(kept[4]), tonumber(kept[5]), tonumber(kept[6])

local fresh = not (tokens and stamp and step and interval and most and interval > 0)
if fresh or starting then
  step, interval, most = tonumber(ARGV[4]), tonumber(ARGV[5]), tonumber(ARGV[6])
  redis.call('hset', key, 'reservoirIncreaseAmount', step, 'reservoirIncreaseInterval', interval,
    'reservoirIncreaseMaximum', most, 'id', key:match('^b_(.*)_settings$'), 'version', '2.19.5', 'clientTimeout', 10000)
end

local time = redis.pcall('time')
local clock = not time.err and time[1] * 1000 + math.floor(time[2] / 1000)
local now = clock and clock + lead or hostTime
if fresh then tokens, stamp = most, now end
if clock then now = math.max(now, stamp) end

local steps = math.max(math.floor((now - stamp) / interval), 0)
local there = math.min(tokens + steps * step, most)
stamp = stamp + steps * interval
if fresh or starting then
  local earlier = math.min(clock or hostTime, hostTime)
  stamp, now = earlier - math.max(now - stamp, 0), earlier
end
if clock then lead = now - clock end

tokens = math.min(there + math.max(change, -math.max(there, 0)), most)
redis.call('hset', key, 'reservoir', tokens, 'lastReservoirIncrease', stamp, 'clockLead', lead)
return { there, clock and 1 or 0 }
`;

export const keyOf = (id: string): string => `b_${id}_settings`;

/** All that the script and its connection need, as `ACL SETUSER` takes it. */
export const rightsFor = (id: string): string =>
  `~${keyOf(id)
    .replace(/[*?[\]\\]/g, "\\$&")
    .replace(/\s/g, "?")} +eval +hmget +hset +time +select`;
