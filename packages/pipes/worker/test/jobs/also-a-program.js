import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { workerData } from "node:worker_threads";

const isMain = realpathSync(process.argv[1]) === fileURLToPath(import.meta.url);

export default () => ({ isMain, workerData });
