import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import type { AddressInfo, Server } from "node:net";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

export interface Post {
  readonly url: string;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: Buffer;
  readonly lines: string[];
  /** Counts the requests, from 0. */
  readonly n: number;
}

/** A status, perhaps with a body and headers. With nothing, the answer is left to whoever has `response`. */
export type Answer = number | [status: number, body: string, headers?: http.OutgoingHttpHeaders] | void;

export async function listen(server: Server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    (server as Partial<http.Server>).closeAllConnections?.();
  });
  return (server.address() as AddressInfo).port;
}

/** A server that keeps the lines to which it has answered 2xx. */
export async function serve(
  answer: (post: Post, response: http.ServerResponse) => Answer = () => 200,
  { tls, port }: { tls?: https.ServerOptions; port?: number } = {},
) {
  const seen = { posts: [] as Post[], stored: [] as string[], connections: 0 };
  async function handle(request: http.IncomingMessage, response: http.ServerResponse) {
    const { url = "", headers } = request;
    const sent = await buffer(request).catch(() => undefined);
    if (!sent) return;
    const body = headers["content-encoding"] === "gzip" ? gunzipSync(sent) : sent;
    const post = {
      url,
      headers,
      body,
      lines: body.toString().split("\n").slice(0, -1),
      n: seen.posts.length,
    };
    seen.posts.push(post);
    const given = answer(post, response);
    if (given === undefined) return;
    const [status, text, more] = typeof given === "number" ? [given] : given;
    if (status < 300) seen.stored.push(...post.lines);
    response.writeHead(status, more).end(text);
  }
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", (request, response) => void handle(request, response));
  server.on("connection", () => seen.connections++);
  const url = `${tls ? "https" : "http"}://127.0.0.1:${await listen(server, port)}`;
  return Object.assign(seen, { url, server, sizes: () => seen.posts.map(({ lines }) => lines.length) });
}
