/** The command was given something that it can't work on. */
export class UsageError extends Error {}
