import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import type { ScopeSummary } from "~/model/base/resource";
import { referenceKeysIn } from "~/model/content/references/references";
import { READ_ONLY_MESSAGES, type ShopState } from "~/model/content/shop/shop-state";
import { mayAdopt, usesAccentuate } from "~/model/content/shop/unadopted";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { requireScope, summarizeScope } from "~/platform/shopify/resources/scopes.server";
import { formatOwnerCounts } from "~/projections/usage/usage-queries.server";
import { foundReferenceFields } from "./discover.server";
import { labelFor, type Draft } from "./draft";
import { globalHoldings, ownHoldings, type Holdings } from "./holdings";
import { inferGroup, type Inferred } from "./infer-draft";
import { dismissedFields } from "./move-notes.server";
import { doubtsAbout } from "./review-notes";
import { currentSearch } from "./search.server";
import { lastThemeCheck, summarizeTheme, type ThemeSummary } from "./theme-check.server";
import { fieldFor, misfitsOf, type Values } from "./values/fit";
import { isRowTable, type Form, type Found } from "./values/tally";

const MAX_TITLES = 250;

function refusalFor(state: ShopState): string | null {
  return state.readOnly && !mayAdopt(state) ? READ_ONLY_MESSAGES[state.readOnly] : null;
}

export async function loadAdoptableState(admin: Admin): Promise<ShopState> {
  const state = await loadShopState(admin);
  const refusal = refusalFor(state);
  if (refusal) throw new InvalidInput({ "": refusal });
  return state;
}

/** What the review shows beside the globals, or beside one scope's fields. All of it is by name. */
export interface GroupDetails extends Pick<Inferred, "reasons" | "evidence"> {
  /** Null for the globals. */
  scope: ScopeSummary | null;
  values: Record<string, Values & Pick<Found, "count">>;
  doubts: Record<string, string[]>;
  withRowKeys: string[];
}

export interface AdoptionPage {
  /** Why nothing can be adopted, if so. */
  refusal: string | null;
  isFromAccentuate: boolean;
  discovery: JobView;
  draft: Draft;
  /** For the globals, and then for each of the draft's scopes. */
  details: GroupDetails[];
  /** By name, why something that was found in `globals` isn't proposed. */
  reasons: Record<string, string>;
  /** By id, the titles of the examples' owners. */
  titles: Record<string, string>;
  theme: ThemeSummary | null;
  /** Where to go once it is adopted. */
  nextPath: string;
  /** For each of the draft's reference fields, who has a value in it. */
  users: string[];
}

function detailsOf(holdings: Holdings, inferred: Inferred): GroupDetails {
  const { scope, found } = holdings;
  return {
    scope: scope === null ? null : summarizeScope(requireScope(scope)),
    values: Object.fromEntries([...found].map(([name, { count, forms, words }]) => [name, { count, forms, words }])),
    doubts: doubtsAbout(holdings, inferred),
    reasons: inferred.reasons,
    evidence: inferred.evidence,
    withRowKeys: inferred.sections.map(({ name }) => name).filter((name) => isRowTable(found.get(name))),
  };
}

const ownersOf = (forms: Form[]): string[] => forms.flatMap(({ examples }) => examples.map(({ ownerId }) => ownerId));

function dissentersIn({ found }: Holdings, { fields }: Inferred): string[] {
  return fields.flatMap((field) => ownersOf(misfitsOf(found.get(field.name), fieldFor(found.get(field.name), field))));
}

export async function loadAdoptionPage(admin: Admin): Promise<AdoptionPage> {
  const state = await loadShopState(admin);
  const { job: discovery, findings } = await currentSearch(admin, { isForAdoption: true });
  const theme = await lastThemeCheck(admin.shop);
  const found = discovery.status === "done" ? await foundReferenceFields(admin.shop, discovery.id) : [];
  const fresh = found.filter(
    ({ scope, namespace, name }) => !referenceKeysIn(state.schema, scope).includes(`${namespace}.${name}`),
  );
  const review = (holdings: Holdings): { holdings: Holdings; inferred: Inferred } => ({
    holdings,
    inferred: inferGroup(holdings),
  });
  const globals = review(globalHoldings(state, theme?.loops));
  const scopes = findings
    .map((own) => review(ownHoldings(state, own, theme?.loops)))
    .filter(({ inferred }) => inferred.fields.length + Object.keys(inferred.reasons).length > 0);
  const dismissed = await dismissedFields(admin.shop);
  const dissenters = scopes.flatMap(({ holdings, inferred }) => dissentersIn(holdings, inferred));
  // Any example may come to disagree, once the merchant chooses another type.
  const others = scopes.flatMap(({ holdings }) => [...holdings.found.values()].flatMap(({ forms }) => ownersOf(forms)));
  const owners = await summarizeOwners(admin, [...new Set([...dissenters, ...others])].slice(0, MAX_TITLES));
  return {
    refusal: refusalFor(state),
    isFromAccentuate: state.readOnly === "unadopted",
    discovery,
    draft: {
      fields: globals.inferred.fields,
      sections: globals.inferred.sections,
      referenceFields: fresh.map(({ count, ...field }) => ({
        ...field,
        label: labelFor(field.name),
        multiple: true,
        isIncluded: true,
      })),
      scopes: scopes.map(({ holdings, inferred: { fields, sections } }) => ({
        scope: holdings.scope ?? "",
        fields: fields.map((field) =>
          dismissed.has(`${holdings.scope ?? ""}/${field.name}`) && holdings.doubtful.has(field.name)
            ? { ...field, isIncluded: false }
            : field,
        ),
        sections,
      })),
    },
    details: [globals, ...scopes].map(({ holdings, inferred }) => detailsOf(holdings, inferred)),
    reasons: globals.inferred.reasons,
    titles: Object.fromEntries(owners.map(({ id, title }) => [id, title])),
    theme: theme ? summarizeTheme(theme) : null,
    nextPath: usesAccentuate(state) || scopes.length > 0 ? "/app/moving-in" : "/app/globals",
    users: fresh.map(({ scope, count }) => formatOwnerCounts({ [scope]: count })),
  };
}
