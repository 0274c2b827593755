export { ReliableReceiver, type ReliableReceiverOptions, type ReliableReceiverStats } from "./receiver.js";
export { ReliableSender, type ReliableSenderOptions, type ReliableSenderStats } from "./sender.js";
export { MAX_PAYLOAD_SIZE } from "./wire.js";
