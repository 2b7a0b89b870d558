/** A fault in the set-up, which the server reports as one line instead of a stack. */
export class StartupError extends Error {
  override name = "StartupError";
}
