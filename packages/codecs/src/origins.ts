import { checkReceivedAt, IsoWriter } from "./time/calendar.js";

/** Writes `receivedAt` and `source`. Under load both are mostly what they were for the datagram before. */
export class Origins {
  readonly #iso = new IsoWriter();
  #millisecond = NaN;
  #time = "";
  #host = "";
  #port = NaN;
  #source = "";

  time(receivedAt: number): string {
    const millisecond = Math.floor(receivedAt);
    if (millisecond !== this.#millisecond) {
      checkReceivedAt(receivedAt);
      const second = Math.floor(millisecond / 1000);
      const decimals = String(millisecond - second * 1000).padStart(3, "0");
      this.#time = this.#iso.write(second, `.${decimals}`);
      this.#millisecond = millisecond;
    }
    return this.#time;
  }

  source(host: string, port: number): string {
    if (port !== this.#port || host !== this.#host) {
      this.#source = host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
      this.#host = host;
      this.#port = port;
    }
    return this.#source;
  }
}
