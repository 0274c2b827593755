// Turns syslog, StatsD and JSON datagrams into JSON lines on standard output.
import { ConverterPipe, FileAppendPipe, FlatMapPipe, formatAddress, RateLimiterPipe, UDPPipe } from "gopipes";
import { createDecoder, formatEvent } from "gopipes/codecs";

const [listen = "127.0.0.1:5514"] = process.argv.slice(2);

const udp = await UDPPipe.new({ listen });
const events = FlatMapPipe.newWithPipeline(udp, createDecoder());
const paced = RateLimiterPipe.newWithPipeline(events, 10_000, 1_000);
const lines = ConverterPipe.newWithPipeline(paced, formatEvent);
const output = FileAppendPipe.newWithPipeline(lines, process.stdout.fd);

// Closing the last pipe stops the socket first, and drains every stage.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void output.close());
console.error(`listening on udp://${formatAddress(udp.address)}`);

const { undelivered } = await output.done;
console.error(
  `${udp.stats().received} datagrams, ${output.stats().processed} events, ${undelivered} undelivered`,
);
