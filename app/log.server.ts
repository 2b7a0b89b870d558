import { pino } from "pino";
import { config } from "./config.server";

export const log = pino({ level: config.LOG_LEVEL });
