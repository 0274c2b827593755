import { ReadStream } from "node:tty";
import { clearStatus, showStatus } from "../terminal.js";
import type { Input } from "../lines/input.js";

const INTERVAL = 200;
const BAR = 20;

/** Keeps one line up to date on a terminal, until the function that it returns is called. */
export function showProgress({ stream, progress }: Input, sent: () => number): () => void {
  const typedIn = stream instanceof ReadStream;
  if (!process.stderr.isTTY || process.env.TERM === "dumb" || typedIn) return () => {};

  const start = performance.now();
  const draw = (): void => showStatus(describe(sent(), (performance.now() - start) / 1000, progress?.()));
  const timer = setInterval(draw, INTERVAL);
  draw();
  return () => {
    clearInterval(timer);
    clearStatus();
  };
}

function describe(sent: number, seconds: number, part: number | undefined): string {
  const rate = sent / seconds || 0;
  const counts = `${sent} sent, ${rate.toFixed(rate < 10 ? 1 : 0)} a second`;
  if (part === undefined) return counts;
  const bar = "#".repeat(Math.floor(part * BAR)).padEnd(BAR, "-");
  const left = sent > 0 && part > 0 ? `, ${clockTime((seconds * (1 - part)) / part)} left` : "";
  return `[${bar}] ${String(Math.floor(part * 100)).padStart(3)}%  ${counts}${left}`;
}

function clockTime(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
