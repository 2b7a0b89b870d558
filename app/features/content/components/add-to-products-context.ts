import { createContext } from "react";

/** Opens "Add to products" for a row, or for all. Nothing where the shop is read-only. */
export const AddToProductsContext = createContext<((rowId?: string) => void) | undefined>(undefined);
