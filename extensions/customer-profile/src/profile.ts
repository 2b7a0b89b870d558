// Reads and saves the signed-in customer's fields. Every request goes to Shopify, and none to the app.
import { parseJson } from "../../../app/model/base/json";
import { splitKey } from "../../../app/model/base/metafield";
import {
  FORM_METAFIELD,
  FORM_TYPES,
  type CustomerForm,
  type FormField,
} from "../../../app/model/content/resource-fields/customer-form";
import { API_VERSION } from "../../../app/platform/shopify/client/api-version";
import { findSignedInCustomer } from "../../../app/platform/shopify/resources/signed-in-customer";
import type { Resource } from "../../../app/platform/shopify/resources/to-resource";
import type { Values } from "./values";

export interface Profile {
  fields: FormField[];
  customer: Resource;
}

export type Saving =
  | { status: "saved"; profile: Profile | null }
  /** Nothing was saved, since the fields with these keys, or their values, have changed. */
  | { status: "conflict"; profile: Profile | null; keys: string[] }
  /** Shopify's messages, by key. */
  | { status: "refused"; errors: Values };

interface UserError {
  code: string | null;
  field: string[] | null;
  message: string;
}

const FORM = `query CustomerForm($namespace: String!, $key: String!) {
  shop { metafield(namespace: $namespace, key: $key) { value } }
}`;
const SET = `mutation SetCustomerFields($metafields: [MetafieldsSetInput!]!) {
  reply: metafieldsSet(metafields: $metafields) { userErrors { code field message } }
}`;
const CLEAR = `mutation ClearCustomerFields($metafields: [MetafieldIdentifierInput!]!) {
  reply: metafieldsDelete(metafields: $metafields) { userErrors { code field message } }
}`;

/** The merchant hasn't given the app access to customer accounts, or has taken it back. */
class AccessDenied extends Error {}

/** Shopify adds the customer's token to a request for this address. */
async function request<Data>(query: string, variables: object): Promise<Data> {
  const response = await fetch(`shopify://customer-account/api/${API_VERSION}/graphql.json`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ query, variables }),
  });
  if (!response.ok) throw new Error(`Shopify answered ${response.status}.`);
  const { data, errors: [error] = [] } = (await response.json()) as {
    data: Data;
    errors?: { message: string; extensions?: { code?: string } }[];
  };
  if (error) throw error.extensions?.code === "ACCESS_DENIED" ? new AccessDenied() : new Error(error.message);
  return data;
}

/** Null where there is nothing to show. */
export async function loadProfile(): Promise<Profile | null> {
  try {
    const { shop } = await request<{ shop: { metafield: { value: string } | null } }>(FORM, FORM_METAFIELD);
    const form = parseJson(shop.metafield?.value ?? "") as Partial<CustomerForm> | null | undefined;
    // The app may be newer than the extension that is deployed.
    const fields = form?.formatVersion === 1 ? (form.fields ?? []).filter(({ type }) => FORM_TYPES.includes(type)) : [];
    const keys = fields.map(({ key }) => key);
    return keys.length > 0 ? { fields, customer: await findSignedInCustomer(request, keys) } : null;
  } catch (error) {
    if (error instanceof AccessDenied) return null;
    throw error;
  }
}

export function valueOf(profile: Profile | null, key: string): string {
  return profile?.customer.metafields.get(key)?.value ?? "";
}

/** Those of `changes` that can't be made as the customer meant them. One that is made already, as by a save whose reply was lost, is fine. */
function conflictsIn(shown: Profile, now: Profile | null, changes: Values): string[] {
  const typeIn = (profile: Profile | null, key: string): string | undefined =>
    profile?.fields.find((field) => field.key === key && field.isEditable)?.type;
  return Object.keys(changes).filter(
    (key) =>
      typeIn(now, key) !== typeIn(shown, key) || ![valueOf(shown, key), changes[key]].includes(valueOf(now, key)),
  );
}

async function write(mutation: string, metafields: object[]): Promise<UserError[]> {
  if (metafields.length === 0) return [];
  return (await request<{ reply: { userErrors: UserError[] } }>(mutation, { metafields })).reply.userErrors;
}

/** It reads again first, since a field may have been renamed or closed, and Shopify can't make a deletion depend on the value. */
export async function saveProfile(shown: Profile, changes: Values): Promise<Saving> {
  const now = await loadProfile();
  const conflicts = conflictsIn(shown, now, changes);
  if (!now || conflicts.length > 0) return { status: "conflict", profile: now, keys: conflicts };

  const { id: ownerId, metafields } = now.customer;
  const due = now.fields.filter(({ key }) => key in changes && changes[key] !== valueOf(now, key));
  const [filled, emptied] = [due.filter(({ key }) => changes[key]), due.filter(({ key }) => !changes[key])];
  const inputs = filled.map(({ key, type }) => ({
    ...{ ownerId, ...splitKey(key), type },
    value: changes[key],
    compareDigest: metafields.get(key)?.compareDigest ?? null,
  }));
  const refusals = await write(SET, inputs);
  if (refusals.some(({ code }) => code === "STALE_OBJECT" || code === "INVALID_COMPARE_DIGEST")) {
    const profile = await loadProfile();
    return { status: "conflict", profile, keys: conflictsIn(shown, profile, changes) };
  }
  if (refusals.length > 0) return refused(refusals, filled);
  const kept = await write(
    CLEAR,
    emptied.map(({ key }) => ({ ownerId, ...splitKey(key) })),
  );
  return kept.length > 0 ? refused(kept, emptied) : { status: "saved", profile: await loadProfile() };
}

/** An error that names no input has the empty key. */
function refused(userErrors: UserError[], sent: FormField[]): Saving {
  const errors = userErrors.map(({ field, message }) => [sent[Number(field?.[1])]?.key ?? "", message] as const);
  return { status: "refused", errors: Object.fromEntries(errors) };
}
