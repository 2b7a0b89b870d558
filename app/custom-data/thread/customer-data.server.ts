import { SCOPES } from "~/shopify/scopes.server";

const NAMES = new Set(
  SCOPES.filter(({ isCustomerData }) => isCustomerData).flatMap(({ typeName, connection }) => [
    typeName,
    `${typeName}Connection`,
    `${connection ?? ""}Count`,
  ]),
);

/** For the name of a type or of a field. */
export const namesCustomerData = (name: string): boolean => NAMES.has(name);
