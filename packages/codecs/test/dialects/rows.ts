// Each other file here is a table. A row is a datagram, then every field that it gives but its format and priority.
// The rows are invented, in the shapes that the senders use, and their fields are model-labelled.

export const receivedAt = Date.parse("2025-09-08T10:20:31Z");
/** One moment, as most senders write it and as an event has it. */
export const time = "Sep  8 10:20:30";
export const timestamp = "2025-09-08T10:20:30Z";

export const kept = (header) => ({ structuredData: { header } });

/** A row for text after a priority that is all message. */
export const whole = (message) => [`<29>${message}`, { message }];
