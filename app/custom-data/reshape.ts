import {
  execute,
  GraphQLError,
  type ExecutionResult,
  type GraphQLFieldResolver,
  type GraphQLTypeResolver,
} from "graphql";
import type { TypeMarks, Pointers } from "./field-source";
import type { GlobalItem, GlobalsReader } from "./globals-reader";
import { MAX_VALUES, tooLarge } from "./limits";
import { ENTRY_TYPE, TYPENAME, type Selection, type Step } from "./plan-query";
import type { Prepared, QueryRequest } from "./prepare-query.server";

type Data = Record<string, unknown>;

/** An object's data, with the steps that read it. */
interface Held {
  data: Data;
  selection: Selection;
}

export interface Sources {
  globals: GlobalsReader;
  followUp: (step: Step, pointers: Pointers) => Promise<unknown>;
}

interface Context extends Sources {
  values: number;
}

export interface NativeError {
  message: string;
  path?: (string | number)[];
  extensions?: Record<string, unknown>;
}

function held(data: unknown, selection: Selection | undefined): unknown {
  if (!selection || data == null) return data;
  return Array.isArray(data) ? data.map((item) => held(item, selection)) : { data, selection };
}

const resolveField: GraphQLFieldResolver<Held, Context> = (
  { data, selection },
  _args,
  context,
  { parentType, path },
) => {
  const step = selection.get(parentType.name)?.get(String(path.key));
  if (!step || (context.values += 1) > MAX_VALUES) return null;
  const found = step.path.reduce<unknown>((parent, alias) => (parent as Data | null)?.[alias] ?? null, data);
  const value = step.source?.read ? step.source.read(found as never, context.globals) : found;
  return step.followUp
    ? context.followUp(step, value as Pointers).then((nodes) => held(nodes, step.selection))
    : held(value, step.selection);
};

const resolveType: GraphQLTypeResolver<Held, Context> = ({ data }, _context, { schema }, abstract) => {
  const isIt = ({ name, extensions }: { name: string; extensions: TypeMarks }): boolean =>
    extensions.global
      ? extensions.global === (data as unknown as GlobalItem).name
      : extensions.metaobjectType
        ? extensions.metaobjectType === data[ENTRY_TYPE]
        : name === data[TYPENAME];
  const type = schema.getPossibleTypes(abstract).find(isIt);
  if (!type) throw new GraphQLError("This points at a kind of thing that its definition doesn't allow.");
  return type.name;
};

/** The steps that lead to one of Shopify's aliases. Groups such as `extensions` have none of their own. */
function stepsTo(selection: Selection | undefined, alias: string | number): Step[] | undefined {
  for (const step of [...(selection?.values() ?? [])].flatMap((steps) => [...steps.values()])) {
    const inner = step.source?.isGroup && stepsTo(step.selection, alias);
    if (inner || step.path[0] === alias) return [step, ...(inner ?? [])];
  }
  return undefined;
}

/** One of Shopify's errors, at its place in the typed query. */
export function typedError({ message, path = [], extensions }: NativeError, root: Selection): GraphQLError {
  const typedPath: (string | number)[] = [];
  let last: Step | undefined;
  for (let position = 0; position < path.length;) {
    const segment = path[position] ?? "";
    const steps = typeof segment === "number" ? [] : stepsTo(last ? last.selection : root, segment);
    if (!steps) break;
    typedPath.push(...(steps.length > 0 ? steps.map(({ key }) => key) : [segment]));
    last = steps.at(-1) ?? last;
    position += steps.at(-1)?.path.length ?? 1;
  }
  return new GraphQLError(message, { nodes: last?.nodes, path: last && typedPath, extensions });
}

/** Runs the typed query over Shopify's answer, which gives it the shape, the types and the introspection that it asks for. */
export async function reshape(
  { document, operation, plan }: Prepared,
  request: QueryRequest,
  data: unknown,
  sources: Sources,
): Promise<ExecutionResult> {
  const context: Context = { ...sources, values: 0 };
  const result = await execute({
    schema: operation.schema,
    document,
    operationName: request.operationName,
    variableValues: request.variables,
    rootValue: held(data, plan.selection),
    contextValue: context,
    fieldResolver: resolveField,
    typeResolver: resolveType,
  });
  return context.values > MAX_VALUES
    ? { errors: [tooLarge(`An answer may have at most ${MAX_VALUES} values. Ask for smaller pages.`)] }
    : result;
}
