import type { Request, Response } from "express";
import { z } from "zod";
import { countryShape } from "./countries.ts";

/** The theme's templates, each with a page that has it. */
export const TEMPLATES = {
  index: "/",
  product: "/products/green-tea",
  collection: "/collections/teas",
  search: "/search?q=e",
  page: "/pages/about",
  blog: "/blogs/journal",
  article: "/blogs/journal/how-to-brew",
};

const choicesShape = z.object({
  theme: z.enum(["horizon", "dawn"]).default("horizon"),
  scheme: z.enum(["light", "dark"]).default("light"),
  country: countryShape.optional(),
});
type Choices = z.infer<typeof choicesShape>;
export type Look = Omit<Choices, "country">;

/** What the address chooses is kept in a cookie, as Shopify keeps a shopper's country and a previewed theme. */
export function lookOf(request: Request, response: Response): Choices {
  const cookies = new URLSearchParams(request.get("Cookie")?.replaceAll(/;\s*/g, "&"));
  const names = Object.keys(choicesShape.shape);
  const chosen = choicesShape.parse(
    Object.fromEntries(names.map((name) => [name, request.query[name] ?? cookies.get(`sandbox_${name}`) ?? undefined])),
  );
  for (const [name, value] of Object.entries(chosen))
    if (name in request.query) response.cookie(`sandbox_${name}`, value, { sameSite: "lax" });
  return chosen;
}
