// Request and response over UDP: each request is sent again until its reply comes, or its time is up.
import { Channel, ConverterPipe, GeneratorPipe, type OutgoingPacket, RetryPipe, UDPPipe } from "gopipes";

// A request and its reply are both "ID TEXT", and the id tells which belong together.
const encode = (id: number, text: string): string => `${id} ${text}`;
function decode(data: Buffer): { id: number; text: string } {
  const [id, ...words] = data.toString().split(" ");
  return { id: Number(id), text: words.join(" ") };
}

// Loopback loses nothing, so the server plays a bad network. This is how many of each message it loses.
const losses = new Map([
  ["request 2", 1],
  ["reply 3", 1],
  ["request 4", Infinity],
]);
function isLost(message: string): boolean {
  const left = losses.get(message) ?? 0;
  losses.set(message, left - 1);
  return left > 0;
}

const replies = new Channel<OutgoingPacket>();
const server = await UDPPipe.newWithChannel(replies, { listen: "127.0.0.1:0" });

// After a lost reply the server gets the same request again, so its work must be safe to repeat.
async function serve(): Promise<void> {
  for await (const { data, address } of server) {
    const { id, text } = decode(data);
    if (isLost(`request ${id}`)) continue;
    console.log(`server: answering ${id}`);
    if (!isLost(`reply ${id}`)) await replies.send({ data: encode(id, text.toUpperCase()), address });
  }
}

const requests = GeneratorPipe.from(["one", "two", "three", "four"].map((text, i) => ({ id: i + 1, text })));
const retry = RetryPipe.newWithPipeline(requests, {
  key: (request) => request.id,
  retryTime: 100,
  backoff: 2,
  expireTime: 1_500,
  onDrop: ({ text }, reason) => console.log(`client: gave up on ${text} (${reason})`),
});
const packets = ConverterPipe.newWithPipeline(retry, ({ id, text }) => ({ data: encode(id, text) }));
const client = await UDPPipe.newWithPipeline(packets, { connect: server.address });

async function hearReplies(): Promise<void> {
  for await (const { data } of client) {
    const { id, text } = decode(data);
    // A request that went twice may be answered twice, or after it was given up.
    const request = retry.pending().find(({ key }) => key === id)?.thing;
    if (!request) continue;
    console.log(`client: ${request.text} -> ${text}`);
    await retry.ackIn.send(id);
  }
}

// Retry is done when every request has been answered or given up.
async function closeWhenDone(): Promise<void> {
  await retry.done;
  await client.close();
  await server.close();
}

await Promise.all([serve(), hearReplies(), closeWhenDone()]);
