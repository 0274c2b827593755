// Copies of the checkout as it stands, so that uncommitted changes are checked too.
import { root } from "../../../.scripts/workspace.mjs";
import { emptyFolder, succeed } from "./processes.js";

/** Commits every change, whatever the machine's git settings are. `where` has git's flags for another repository. */
export async function commitAll(cwd: string, where: string[] = []) {
  const author = ["-c", "user.name=gopipes", "-c", "user.email="];
  await succeed("git", [...where, "add", "--all"], { cwd });
  await succeed("git", [...where, ...author, "commit", "--no-gpg-sign", "-m", "Snapshot"], { cwd });
}

/** A bare repository with one commit. */
export async function snapshot() {
  const repository = emptyFolder();
  await succeed("git", ["init", "--bare", "--initial-branch=main", repository]);
  await commitAll(root, [`--git-dir=${repository}`, `--work-tree=${root}`]);
  return repository;
}

export async function freshClone() {
  const cwd = emptyFolder();
  await succeed("git", ["clone", await snapshot(), cwd]);
  return cwd;
}

/** The paths that differ from a clone's last commit. */
export async function changedIn(cwd: string) {
  const status = await succeed("git", ["status", "--porcelain"], { cwd });
  return status
    .split("\n")
    .filter(Boolean)
    .map((line) => line.slice(3));
}
