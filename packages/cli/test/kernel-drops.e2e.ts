import { expect, test } from "vitest";
import { ingest, moduleOf, numbered } from "./command.js";

test.runIf(process.platform === "linux")(
  "the kernel's drops name a slow stage in a side branch",
  async () => {
    const module = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    ConsumePipe.newWithPipeline(copies.branch({ size: 1 }), () => new Promise(() => {}), { name: "audit" });
    return copies.branch();
  };`);
    const service = await ingest(["--pipeline", module, "--queue", "4", "--recv-buffer", "128KiB"]);
    service.child.kill("SIGSTOP");
    await service.send(...numbered(1000));
    service.child.kill("SIGCONT");
    expect(await service.said("the kernel is dropping")).toContain('the stage "audit" is slower');
  },
);
