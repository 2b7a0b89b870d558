/** PostgreSQL refuses the NUL character in text. What must be kept exactly is stored as JSON instead. */
export function storable(text: string): string {
  return text.replaceAll("\0", "");
}
