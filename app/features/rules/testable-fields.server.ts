import { z } from "zod";
import { fieldsOf, type ResourceField } from "~/model/content/definitions/schema";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";

/** A product field, or one field of such a section, that a condition may test. */
export interface TestableField {
  key: string;
  label: string;
  type: string;
  choices?: string[];
}

export const listTestableFieldsShape = z.object({});

export async function listTestableFields(admin: Admin): Promise<TestableField[]> {
  return testableIn((await loadScopeFields(admin, requireScope("product"))).fields);
}

export function testableIn(fields: ResourceField[]): TestableField[] {
  return fields.flatMap((field) =>
    fieldsOf(field).map(({ name: key, label, type, rules }) => ({
      ...{ key, type, choices: rules.choices },
      label: field.kind === "section" ? `${field.label} · ${label}` : label,
    })),
  );
}
