import { z } from "zod";

/** A fault in the set-up, which the server reports as one line instead of a stack. */
export class StartupError extends Error {
  override name = "StartupError";
}

const required = z.string({ error: "is not set" });

const environmentShape = z.object({
  SHOPIFY_API_KEY: required,
  SHOPIFY_API_SECRET: required,
  SHOPIFY_APP_URL: required.pipe(
    z.url({ protocol: /^https?$/, error: "must be a URL such as https://app.example.com" }),
  ),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must start with postgresql://")
    .optional(),
  DATA_DIR: z.string().default(".data/app"),
  PORT: z.coerce.number("must be a number").int("must be a whole number").min(1).max(65_535).default(3000),
  BIND_ADDRESS: z.string().optional(),
  SNAPSHOT_TTL_SECONDS: z.coerce.number("must be a number").min(0, "can't be negative").default(60),
  LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
});

function readConfig(environment: NodeJS.ProcessEnv): z.infer<typeof environmentShape> {
  const set = Object.fromEntries(Object.entries(environment).filter(([, value]) => value?.trim()));
  // `shopify app dev` passes the tunnel's address as APP_URL.
  const result = environmentShape.safeParse({ SHOPIFY_APP_URL: set.APP_URL, ...set });
  if (result.success) return result.data;
  throw new StartupError(result.error.issues.map(({ path, message }) => `${path.join("")}: ${message}`).join("\n"));
}

export const config = readConfig(process.env);
