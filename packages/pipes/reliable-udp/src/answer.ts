import type { SendChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import { KeyablePacket, type Packet, type Packetable } from "@gopipes/udp";
import { ackOf, SERIAL_SIZE, startsAsText } from "./wire.js";

/** A datagram as it came, and what makes another a repeat of it. */
export interface Numbered {
  readonly key: string;
  readonly datagram: Packet;
}

export interface AnswerOptions extends PipeOptions<Packet> {
  readonly acks: SendChannel<Packetable>;
  readonly queue: number;
  readonly queueBytes: number;
}

/** Gives each datagram a receipt that answers its sender, and bounds how many are unsettled, repeats included. */
export class AnswerPipe extends Pipe<Packet, Numbered> {
  static newWithPipeline(prev: Pipeline<Packet>, options: AnswerOptions): AnswerPipe {
    return new AnswerPipe(options).follow(prev);
  }

  /** Datagrams that seem to have no serial number. */
  plain = 0;
  readonly #options: AnswerOptions;
  #unsettled = 0;
  #bytes = 0;

  private constructor(options: AnswerOptions) {
    super(options);
    this.#options = options;
  }

  protected onItem(item: Item<Packet, Numbered>): void {
    const datagram = item.value;
    const { address, size } = datagram;
    const { acks, queue, queueBytes } = this.#options;
    if (size < SERIAL_SIZE) {
      const fault = `a reliable datagram starts with an ${SERIAL_SIZE}-byte serial number, got ${size} bytes in all`;
      return item.drop("error", new RangeError(fault));
    }
    if (startsAsText(datagram.data)) this.plain++;
    if (this.#unsettled >= queue || this.#bytes >= queueBytes) return item.drop("overflow");

    const serial = new KeyablePacket(datagram).key;
    this.#unsettled++;
    this.#bytes += size;
    item.onSettled((outcome) => {
      this.#unsettled--;
      this.#bytes -= size;
      // A rejected item is not to be delivered again, so its sender must stop too.
      if (outcome !== "nak") acks.trySend({ address, data: ackOf(serial) });
    });
    // Joined, since a concatenation would keep its parts alive for as long as the key is remembered.
    item.emit({ key: [address.host, address.port, serial].join(" "), datagram });
  }
}
