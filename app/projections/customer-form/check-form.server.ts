// For changes that were made in Shopify, and for writes that failed.
import { ACCOUNT_ACCESS } from "~/model/base/resource";
import { db } from "~/platform/db/client.server";
import { log } from "~/platform/runtime/log.server";
import { withEditLock } from "~/store/edit-lock.server";
import { writeCustomerForm } from "./write-form.server";

const WITH_ACCESS = { scope: { contains: ACCOUNT_ACCESS.write } };

/** It asks Shopify nothing in a shop that hasn't given the app access to customer accounts. */
export async function checkCustomerForm(shop: string): Promise<void> {
  if ((await db.session.count({ where: { shop, ...WITH_ACCESS } })) > 0)
    await withEditLock(shop, () => writeCustomerForm(shop));
}

export async function checkCustomerForms(): Promise<void> {
  for (const { shop } of await db.session.groupBy({ by: "shop", where: WITH_ACCESS }))
    await checkCustomerForm(shop).catch((error: unknown) => {
      log.info({ shop, reason: String(error) }, "Couldn't check the fields in customer accounts");
    });
}
