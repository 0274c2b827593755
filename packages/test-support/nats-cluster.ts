import { jetstreamManager, type StreamConfig } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { vi } from "vitest";
import { freePort, startNats, type TestServer } from "./servers.js";

/** Three servers that hold the stream `a`, on the subject `a`. Dispose of it with `await using`. */
export async function clusterWith(
  stream: Partial<StreamConfig>,
  { config = "", program = "nats-server" } = {},
) {
  // Now and then a new cluster has "no suitable peers" for a long while. It is quicker to start another.
  for (let triesLeft = 3; ; triesLeft--) {
    const servers = await startThree(program, config);
    const remove = async () => {
      await Promise.all(servers.map((server) => server.remove()));
    };
    try {
      const leader = await leaderOfNew(stream, servers);
      return {
        servers,
        leader,
        others: servers.filter((server) => server !== leader),
        [Symbol.asyncDispose]: remove,
      };
    } catch (error) {
      await remove();
      if (triesLeft === 0) throw error;
    }
  }
}

async function startThree(program: string, config: string) {
  const ports = [await freePort(), await freePort(), await freePort()];
  const routes = JSON.stringify(ports.map((port) => `nats://127.0.0.1:${port}`));
  const servers: TestServer[] = [];
  for (const [n, port] of ports.entries()) {
    const cluster = `cluster { name: test, listen: "127.0.0.1:${port}", routes: ${routes} }`;
    servers.push(await startNats({ program, config: `server_name: n${n}\n${cluster}\n${config}` }));
  }
  return servers;
}

async function leaderOfNew(stream: Partial<StreamConfig>, servers: TestServer[]) {
  const connection = await connect({ servers: servers[0]!.url });
  // A cluster that is still forming leaves requests unanswered.
  const { streams } = await jetstreamManager(connection, { checkAPI: false, timeout: 500 });
  const make = async () => {
    const { cluster } = await streams.add({ name: "a", subjects: ["a"], ...stream });
    if (!cluster?.leader) throw new Error("the stream has no leader yet");
    return servers[Number(cluster.leader.slice(1))]!;
  };
  return vi.waitFor(make, { timeout: 10_000 }).finally(() => connection.close());
}
