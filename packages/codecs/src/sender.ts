/** The host that sent an event or a rejection: its `source`, less the port and an IPv6 address's brackets. */
export function senderOf({ source }: { readonly source: string }): string {
  const end = source.lastIndexOf(":");
  return source.startsWith("[") ? source.slice(1, end - 1) : source.slice(0, end);
}
