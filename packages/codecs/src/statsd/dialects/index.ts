import type { Dialect } from "../tag-list.js";
import { graphite } from "./graphite.js";
import { influx } from "./influx.js";
import { librato } from "./librato.js";
import { signalFx } from "./signalfx.js";

/** The ways to write tags in a metric's name. Each has an opener of its own. */
export const DIALECTS: readonly Dialect[] = [influx, librato, graphite, signalFx];
