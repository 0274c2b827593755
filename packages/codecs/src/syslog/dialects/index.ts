import type { Cursor } from "../../scan/cursor.js";
import type { Header } from "../header.js";
import type { Reception } from "../timestamp.js";
import { scanCiscoHeader, scanLoneCounter } from "./cisco.js";

/**
 * Scans a vendor's header, and leaves the cursor where the message begins. If it gives nothing, the cursor is put
 * back. Every repetition in its patterns is bounded, so that a scan takes linear time.
 */
export type Dialect = (cursor: Cursor, reception: Reception) => Header | undefined;

/** Tried in order, after a priority that no standard time stamp follows. */
export const DIALECTS: readonly Dialect[] = [scanCiscoHeader, scanLoneCounter];
