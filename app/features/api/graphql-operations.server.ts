import { z } from "zod";
import { answerQuery, answerSdl } from "~/features/typed-graphql/answers.server";
import { DEFAULT_NAMING, type Naming } from "~/features/typed-graphql/thread/naming";
import { InvalidInput } from "~/model/base/errors";
import { nestsDeeperThan } from "~/model/base/json";
import { localeShape } from "~/model/content/translations/translations";
import { defineOperation } from "./operation";

const patterns = z
  .string()
  .max(1000)
  .regex(/^[\w$:*, -]*$/, "List namespaces with commas between them. One may end in *, or begin with $app.")
  .optional();

const namingInput = z.object({
  base_namespaces: patterns.describe("Namespaces whose fields have no prefix. By default `custom`."),
  prefixed_namespaces: patterns.describe("The other namespaces to show. By default `*`."),
  app_id: z
    .string()
    .regex(/^\d{1,20}$/, "Give the app's numeric id.")
    .optional()
    .describe("The app that `$app` stands for"),
});

function namingFrom({ base_namespaces, prefixed_namespaces, app_id: appId }: z.infer<typeof namingInput>): Naming {
  const listIn = (text: string | undefined): string[] | undefined => text?.split(/[, ]+/).filter(Boolean);
  const base = listIn(base_namespaces) ?? DEFAULT_NAMING.base;
  const prefixed = listIn(prefixed_namespaces) ?? DEFAULT_NAMING.prefixed;
  if (!appId && [...base, ...prefixed].some((pattern) => pattern.startsWith("$app")))
    throw new InvalidInput({ app_id: "Say which app $app stands for, by its numeric id." });
  return { base, prefixed, appId };
}

const MAX_VARIABLE_DEPTH = 50;
const anyObject = z.record(z.string(), z.unknown());
const variables = anyObject.refine(
  (value) => !nestsDeeperThan(value, MAX_VARIABLE_DEPTH),
  `Variables may nest at most ${MAX_VARIABLE_DEPTH} levels.`,
);

export const GRAPHQL_OPERATIONS = [
  defineOperation({
    id: "graphql",
    method: "POST",
    path: "/graphql",
    summary: "Query the store's custom data through its typed schema",
    input: namingInput.extend({
      locale: localeShape.optional().describe("The language of the globals, falling back as in the proxy"),
    }),
    body: z.object({ query: z.string(), variables: variables.nullish(), operationName: z.string().max(255).nullish() }),
    answers: {
      200: [
        "A GraphQL answer",
        z.object({
          data: anyObject.nullish(),
          errors: z.array(anyObject).optional(),
          extensions: anyObject.optional(),
        }),
      ],
    },
    run: (admin, input, { body }) => answerQuery(admin, namingFrom(input), { ...body, locale: input.locale }),
  }),
  defineOperation({
    id: "getSchema",
    method: "GET",
    path: "/schema.graphql",
    summary: "The typed schema as SDL",
    input: namingInput,
    answers: { 200: ["The schema", ["text/plain"]] },
    run: (admin, input) => answerSdl(admin, namingFrom(input)),
  }),
];
