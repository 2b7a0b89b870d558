import { randomUUID } from "node:crypto";
import { jwtVerify, SignJWT } from "jose";
import { CLIENT_ID, CLIENT_SECRET } from "../app-config.ts";
import { domainOf, type ShopData } from "../shops/shop.ts";

const KEY = new TextEncoder().encode(CLIENT_SECRET);
const STAFF_MEMBER_ID = "1";

export function issueSessionToken(shop: ShopData): Promise<string> {
  return new SignJWT({ dest: `https://${domainOf(shop)}`, sid: randomUUID() })
    .setProtectedHeader({ alg: "HS256", typ: "JWT" })
    .setIssuer(`https://${domainOf(shop)}/admin`)
    .setAudience(CLIENT_ID)
    .setSubject(STAFF_MEMBER_ID)
    .setJti(randomUUID())
    .setIssuedAt()
    .setNotBefore("0s")
    .setExpirationTime("1m")
    .sign(KEY);
}

export async function isSessionTokenFor(shop: ShopData, token: string): Promise<boolean> {
  const claims = { algorithms: ["HS256"], audience: CLIENT_ID, issuer: `https://${domainOf(shop)}/admin` };
  return jwtVerify(token, KEY, claims).then(
    () => true,
    () => false,
  );
}
