import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const inRoot = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const scripts: Record<string, string> = JSON.parse(inRoot("package.json")).scripts;

test.each(Object.entries(scripts))(
  "the script %s is plain words, which sh and cmd.exe read alike",
  (name, script) => {
    expect(script).toMatch(/^(exec )?(node|npm|vitest|tsc|oxfmt|oxlint)( [\w./:-]+)*$/);
    if (!script.startsWith("exec ")) return;
    expect(scripts[`pre${name}`]).toBe("node .scripts/setup.mjs");
    expect(inRoot("node_modules/.bin/exec.cmd")).toBe("@%*\r\n");
  },
);
