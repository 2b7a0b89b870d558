import { pino } from "pino";
import { config } from "./config.server";
import { describeError, withoutSecrets } from "./log-redaction";

export const log = pino({
  level: config.LOG_LEVEL,
  serializers: { err: describeError },
  hooks: { streamWrite: withoutSecrets },
});
