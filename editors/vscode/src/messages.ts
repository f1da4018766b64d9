// Text for notifications.

/** Notifications turn `[label](target)` into a link, even to a command; a zero-width space prevents it. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
