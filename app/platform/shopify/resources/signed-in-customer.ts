// Reads a customer through the Customer Account API. It runs in the profile page's extension, and never on the app's server.
import { splitKey, type Metafield } from "../../../model/base/metafield";
import { summarizeCustomer, toResource, type CustomerNode, type Resource } from "./to-resource";

/** Sends an operation as the customer who is signed in, and gives its data. */
export type CustomerApi = <Data>(query: string, variables: object) => Promise<Data>;

const SIGNED_IN_CUSTOMER = `query SignedInCustomer($identifiers: [HasMetafieldsIdentifier!]!) {
  customer { id displayName metafields(identifiers: $identifiers) { namespace key type value compareDigest } }
}`;

/** As `Resources.find` gives a customer, without those of `keys` that aren't open to them. */
export async function findSignedInCustomer(api: CustomerApi, keys: string[]): Promise<Resource> {
  const { customer } = await api<{ customer: CustomerNode & { metafields: (Metafield | null)[] } }>(
    SIGNED_IN_CUSTOMER,
    { identifiers: keys.map(splitKey) },
  );
  return toResource(summarizeCustomer(customer), customer.metafields);
}
