import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { TokenBucket } from "limiter";
import { type Suite, throughput } from "../suite.js";
import { Digest, numbers } from "../work.js";

const COUNT = 2_000_000;
const PLENTY = 1e9;

async function gopipes(count: number): Promise<number> {
  const digest = new Digest();
  const paced = RateLimiterPipe.newWithPipeline(GeneratorPipe.from(numbers(count)), PLENTY, PLENTY);
  await ConsumePipe.newWithPipeline(paced, digest.add).done;
  return digest.value;
}

async function limiter(count: number): Promise<number> {
  const digest = new Digest();
  const bucket = new TokenBucket({ bucketSize: PLENTY, tokensPerInterval: PLENTY, interval: "second" });
  for (const x of numbers(count)) {
    // Its quickest use that still waits when it must.
    if (!bucket.tryRemoveTokens(1)) await bucket.removeTokens(1);
    digest.add(x);
  }
  return digest.value;
}

async function limiterAwaited(count: number): Promise<number> {
  const digest = new Digest();
  const bucket = new TokenBucket({ bucketSize: PLENTY, tokensPerInterval: PLENTY, interval: "second" });
  for (const x of numbers(count)) {
    await bucket.removeTokens(1);
    digest.add(x);
  }
  return digest.value;
}

export const suite: Suite = {
  title: "A rate limiter with tokens to spare",
  unit: "million items a second",
  baselines: ["limiter"],
  contenders: {
    gopipes: () => throughput(COUNT, gopipes),
    limiter: () => throughput(COUNT, limiterAwaited),
    "limiter, with tryRemoveTokens first": () => throughput(COUNT, limiter),
  },
};
