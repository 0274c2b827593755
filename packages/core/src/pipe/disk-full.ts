/** Whether a system error means that there is no room: on the disk, or in the user's quota. */
export function isDiskFull(error: unknown): boolean {
  const code = (error as { readonly code?: unknown } | null | undefined)?.code;
  return code === "ENOSPC" || code === "EDQUOT";
}
