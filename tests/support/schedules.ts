import { expect } from "vitest";
import { saved } from "./merchant";
import type { TestShop } from "./test-shop";

export const inSeconds = (seconds: number) => new Date(Date.now() + seconds * 1000).toISOString();
export const HOUR = 3600;
export const notice = (value: string) => ({ global: "shipping_notice", value });

export function sendSchedule(shop: TestShop, name: string, body: object, headers: object = { "If-Match": "*" }) {
  return shop.request(`schedules/${name}`, { method: "PUT", headers, body: JSON.stringify(body) });
}

export async function putSchedule(shop: TestShop, name: string, changes: object[], details = {}) {
  const response = await sendSchedule(shop, name, { changes, ...details });
  if (response.status !== 200) throw new Error(`${response.status} ${await response.text()}`);
  return response.json();
}

/** It is live by the time that this answers, and has an end that no test waits for. */
export function goLive(shop: TestShop, name: string, changes: object[]) {
  return putSchedule(shop, name, changes, { startsAt: inSeconds(-1), endsAt: inSeconds(HOUR) });
}

/** As the admin's buttons do it. Gives the outcome. */
export async function switchSchedule(shop: TestShop, name: string, to: string) {
  const { version } = await shop.api(`schedules/${name}`);
  return shop.act("switch-schedule", { name, version, to }, {});
}

export async function endNow(shop: TestShop, name: string) {
  saved(await switchSchedule(shop, name, "ended"));
  return shop.api(`schedules/${name}`);
}

/** Read as another app would, which can't be what sets a schedule off. */
export function storedStatus(shop: TestShop, name: string) {
  return expect.poll(async () => (await shop.json(`global_fields_schedules.${name}`)).status);
}
