/** The host in an event's `source`. */
export function hostOf({ source }: { readonly source: string }): string {
  return source.slice(0, source.lastIndexOf(":"));
}
