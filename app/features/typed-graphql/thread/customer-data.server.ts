import { SCOPES } from "~/platform/shopify/resources/scopes.server";

const NAMES = new Set(
  SCOPES.filter(({ isCustomerData }) => isCustomerData).flatMap(({ typeName, connection }) => [
    typeName,
    `${typeName}Connection`,
    `${connection ?? ""}Count`,
  ]),
);

/** For the type in an id. Only customers and orders have mailing addresses. */
export const isCustomerNode = (typeName: string): boolean => NAMES.has(typeName) || typeName === "MailingAddress";

/** For the name of a type or of a field. */
export const namesCustomerData = (name: string): boolean => NAMES.has(name);
