import { describe, expect, test } from "vitest";
import { PLUS } from "../support/fields";
import { saved } from "../support/merchant";
import {
  deleteReview,
  rateAsAnotherApp,
  ratingOf,
  ratingsAtRest,
  REVIEW_SCOPE,
  reviewAsAnotherApp,
  reviewsIn,
} from "../support/reviews";
import { newShop, type TestShop } from "../support/test-shop";
import { dryRun, exported, imported, NO_CHANGES, undone, upload } from "../support/transfer";

const SHEET = `Handle,Product handle,Rating,Status,Date,Name
a,green-tea,5,Active,2026-03-01T10:00:00Z,Ann
b,green-tea,4,Active,2026-03-02T10:00:00Z,Bo
c,green-tea,1,Draft,2026-03-03T10:00:00Z,Cy
d,plain-mug,3,Active,2026-03-04T10:00:00Z,Di`;

const rating = (shop: TestShop, product?: string) => expect.poll(() => ratingOf(shop, product), { timeout: 45_000 });
const starsOf = (review) => Number(JSON.parse(review.rating).value);
const problemsIn = ({ errors }) => errors.map(({ row, column, message }) => [row, column, message]);

async function reviewedShop(options = {}) {
  const shop = await newShop("demo", { ...PLUS, ...options });
  const job = await imported(shop, "reviews", SHEET);
  await ratingsAtRest(shop);
  return { shop, job };
}

test("reviews are off without Shopify's approval, which the sandbox asks for too", async () => {
  const shop = await newShop("empty");
  const refusal = await upload(shop, "reviews", SHEET);
  expect([refusal.status, await refusal.text()]).toEqual([403, expect.stringContaining(REVIEW_SCOPE)]);
  expect(await (await upload(shop, "auto", SHEET)).text()).toContain("Reviews are off.");
  expect((await shop.request("ratings")).status).toBe(403);
  expect((await shop.page("/app/transfer", "app.transfer")).targets.map(({ value }) => value)).not.toContain("reviews");

  const token = await shop.appToken();
  const enable = 'mutation { standardMetaobjectDefinitionEnable(type: "product_review") { userErrors { code } } }';
  expect((await shop.rawGraphql(enable, {}, token)).errors[0].extensions.code).toBe("ACCESS_DENIED");
  await shop.graphql(enable);
  expect((await reviewAsAnotherApp(shop, "a", { token })).errors[0].extensions.code).toBe("ACCESS_DENIED");
});

test("a preview writes nothing, an import gives ratings, its export changes nothing, and Undo takes all back", async () => {
  const shop = await newShop("demo", PLUS);
  const [before, { adminWrites }] = [await shop.metafields("green-tea"), await shop.stats()];
  expect(await dryRun(shop, "auto", SHEET)).toMatchObject({ errors: [], rows: { added: 4 } });
  expect((await shop.stats()).adminWrites).toBe(adminWrites);

  const job = await imported(shop, "auto", SHEET);
  expect(job).toMatchObject({ target: "reviews", items: { done: 4 } });
  expect(await ratingsAtRest(shop)).toEqual({
    isOn: true,
    isBehind: false,
    reviews: 3,
    products: 2,
    held: 0,
    error: null,
  });
  expect([await ratingOf(shop), await ratingOf(shop, "plain-mug")]).toEqual(["4.5 of 2", "3 of 1"]);
  const [a, , c] = await reviewsIn(shop);
  expect(a).toMatchObject({ status: "ACTIVE", source: "import", app_verification_status: "unverified" });
  expect([Date.parse(a.published_at), c.status, c.published_at]).toEqual([
    Date.parse(a.submitted_at),
    "DRAFT",
    undefined,
  ]);
  for (const format of ["csv", "xlsx"])
    expect(await dryRun(shop, "auto", await exported(shop, "reviews", format))).toMatchObject(NO_CHANGES);
  expect((await shop.api("changes")).changes.map(({ id }) => id)).toEqual([job.id]);

  await undone(shop, job);
  await ratingsAtRest(shop);
  expect([await reviewsIn(shop), await shop.metafields("green-tea")]).toEqual([[], before]);
});

test("the status and the time of publication follow each other", async () => {
  const { shop } = await reviewedShop();
  expect((await dryRun(shop, "reviews", "Handle,Status\na,Draft")).losses).toBe(0);
  const job = await imported(
    shop,
    "reviews",
    "Handle,Status,Published at\na,Draft,2026-03-01T10:00:00Z\nb,,[clear]\nc,Active,",
  );
  expect((await reviewsIn(shop)).map(({ status, published_at }) => [status, Boolean(published_at)])).toEqual([
    ["DRAFT", false],
    ["DRAFT", false],
    ["ACTIVE", true],
    ["ACTIVE", true],
  ]);
  await rating(shop).toBe("1 of 1");
  await undone(shop, job);
  await rating(shop).toBe("4.5 of 2");
});

describe("other apps' exports", () => {
  const EXPORTS = {
    "Judge.me": (
      id,
    ) => `title,body,rating,review_date,source,curated,reviewer_name,reviewer_email,product_id,product_handle,reply,reply_date,picture_urls,ip_address,location,metaobject_handle
Fresh,"Grassy, sweet",5,2026-03-01 10:12:00 UTC,web,ok,Ann,ann@example.com,${id},former-handle,Thanks,,"https://example.com/a,b.jpg, https://example.com/c.jpg",10.0.0.1,Leeds,
Buy this,Spam,1,2026-03-02 10:12:00 UTC,web,spam,Bo,bo@example.com,1,green-tea,,,,,,`,
    Yotpo: (
      id,
    ) => `Review ID,Review Creation Date,Review Status,Review Score,Review Title,Review Content,Published Image URL,Published Video URL,Comment Content,Reviewer Display Name,Reviewer Email,Reviewer Type,Reviewer Country,Product ID
1,2026-03-01T10:12:00Z,Published,5,Fresh,"Grassy, sweet","https://example.com/a,b.jpg",https://example.com/c.jpg,Thanks,Ann,ann@example.com,verified_buyer,GB,${id}
2,2026-03-02T10:12:00Z,Rejected,1,Buy this,Spam,,,,Bo,bo@example.com,anonymous_user,GB,${id}`,
    "Product Reviews":
      () => `product_handle,state,rating,title,author,email,location,body,reply,created_at,replied_at,images
green-tea,published,5,Fresh,Ann,ann@example.com,Leeds,"Grassy, sweet",Thanks,2026-03-01 11:12:00 +0100,,"https://example.com/a,b.jpg;https://example.com/c.jpg"
green-tea,unpublished,1,Buy this,Bo,bo@example.com,,Spam,,2026-03-02 10:12:00 +0000,,`,
    Loox: () => `id,status,rating,email,img,nickname,full_name,review,date,handle,verified_purchase,reply,title
x1,Active,5,ann@example.com,"https://example.com/a,b.jpg,https://example.com/c.jpg",Ann,Ann Example,"Grassy, sweet",2026-03-01T10:12:00.000Z,green-tea,TRUE,Thanks,Fresh
x2,Pending,1,bo@example.com,,Bo,Bo Example,Spam,2026-03-02T10:12:00.000Z,green-tea,FALSE,,Buy this`,
  };

  test.each(Object.entries(EXPORTS))(
    "%s's is recognised, and a later one leaves what was moderated here",
    async (_app, sheetFor) => {
      const shop = await newShop("demo", PLUS);
      const product = await shop.idOf("green-tea");
      const sheet = sheetFor(product.split("/").at(-1));
      expect(await imported(shop, "auto", sheet)).toMatchObject({ target: "reviews", errors: [] });
      const reviews = await reviewsIn(shop);
      expect(reviews).toMatchObject([
        {
          product,
          status: "ACTIVE",
          title: "Fresh",
          body: "Grassy, sweet",
          author_display_name: "Ann",
          merchant_reply: "Thanks",
        },
        { product, status: "DRAFT", author_display_name: "Bo", app_verification_status: "unverified" },
      ]);
      expect(Date.parse(reviews[0].submitted_at)).toBe(Date.parse("2026-03-01T10:12:00Z"));
      expect(JSON.parse(reviews[0].media_urls)).toEqual(["https://example.com/a,b.jpg", "https://example.com/c.jpg"]);
      expect(JSON.stringify(reviews)).not.toContain("@");
      await imported(shop, "reviews", `Handle,Status\n${reviews[0].handle},Draft`);
      expect(await dryRun(shop, "reviews", sheet.replace("sweet", "mild"))).toMatchObject(NO_CHANGES);
    },
  );

  test("a row that is repeated counts once, two of one minute stay two, and an unpublished reply is left out", async () => {
    const shop = await newShop("demo", PLUS);
    const rows = ["Good,", "Good,", "Bad,Sorry"].map((row) => `green-tea,4,2026-03-01 10:12,Customer,${row},FALSE`);
    await imported(
      shop,
      "reviews",
      ["productHandle,rating,dateCreated,author,body,reply,publishedReply", ...rows].join("\n"),
    );
    expect((await reviewsIn(shop)).map(({ body, merchant_reply }) => [body, merchant_reply])).toEqual([
      ["Good", undefined],
      ["Bad", undefined],
    ]);
  });

  test("a sheet of products isn't taken for reviews, whatever its columns are called", async () => {
    const shop = await newShop("demo");
    const { target } = await imported(shop, "auto", "Handle,Title,Rating\ngreen-tea,Green tea,4", "dry_run=1&async=1");
    expect(target).toBe("values:product");
  });

  test("reviews that only their text tells apart stay apart, also when the file comes in parts", async () => {
    const shop = await newShop("demo", PLUS);
    const [header, ...rows] = [
      "Product,Stars,Date,Review",
      "green-tea,★★★★☆,2026-03-01,Good",
      "green-tea,4/5,2026-03-01,Fine",
    ];
    expect((await dryRun(shop, "reviews", `${header}\n${rows[0]}`)).notes).toEqual([
      expect.stringContaining("1 new review will stay unpublished"),
    ]);
    for (const part of [[rows[0]], [rows[1]], [...rows, rows[1]]])
      await imported(shop, "reviews", [header, ...part].join("\n"));
    expect((await reviewsIn(shop)).map((review) => `${starsOf(review)} ${review.body}`)).toEqual([
      "4 Good",
      "4 Fine",
      "4 Fine",
    ]);
  });
});

test("a bad row is refused with its cause, and a link to what is gone is left out", async () => {
  const shop = await newShop("demo", PLUS);
  await shop.control("scopes", { grant: ["write_customers"] });
  const customer = await shop.firstId("customers");
  const sheet = `Product handle,Rating,Date,Status,Language,Name,Author,Order,Product variant
green-tea,5,2026-03-01,Active,pt-BR,Ann,${customer},99,gid://shopify/ProductVariant/1
green-tea,6,2026-03-01,Active,,Bo,,,
green-tea,5,,Active,,Cy,,,
black-coffee,5,2026-03-01,Active,,Di,,,
,5,2026-03-01,Active,,Ed,,,
green-tea,5,2026-03-01,Maybe,English,Flo,,,`;
  const preview = await dryRun(shop, "reviews", sheet);
  expect(problemsIn(preview)).toEqual([
    [3, "rating", "Enter a rating from 1 to 5."],
    [4, "submitted_at", expect.stringMatching(/required/i)],
    [5, "product", "This store has no product “black-coffee”."],
    [6, "product", expect.stringContaining("names no product")],
    [7, "Review status", "Write Active to publish the review, or Draft."],
    [7, "language", expect.stringContaining("two letters")],
  ]);
  expect(preview.notes).toEqual([expect.stringContaining("an order"), expect.stringContaining("a variant")]);
  const { id } = await imported(shop, "reviews", sheet);
  await shop.webhook("compliance", "customers/redact", { customer: { id: customer.split("/").at(-1) } });
  expect((await shop.api(`jobs/${id}`)).items.done, "the app's copy of an erased customer's review").toBe(0);
  const [review, ...others] = await reviewsIn(shop);
  expect([review.author, review.language, review.order, others]).toEqual([customer, "pt", undefined, []]);
  expect(await (await upload(shop, "reviews", "Rating,Date\n5,2026-03-01")).text()).toContain(
    "names each one's product",
  );
});

test("ratings follow what another app does to reviews", async () => {
  const { shop } = await reviewedShop();
  await reviewAsAnotherApp(shop, "e", { rating: 2 });
  await rating(shop).toBe("3.67 of 3");
  await reviewAsAnotherApp(shop, "e", { rating: 2, product: "plain-mug", renamed: "f" });
  await rating(shop, "plain-mug").toBe("2.5 of 2");
  await rating(shop).toBe("4.5 of 2");
  await reviewAsAnotherApp(shop, "a", { status: "DRAFT" });
  await rating(shop).toBe("4 of 1");
  await deleteReview(shop, "b");
  await rating(shop).toBe("");
  await shop.erase("reviews.rating_count", "plain-mug");
  await shop.updateProduct("plain-mug", { vendor: "Kiln" });
  await rating(shop, "plain-mug").toBe("2.5 of 2");
  expect(await dryRun(shop, "reviews", await exported(shop, "reviews"))).toMatchObject(NO_CHANGES);
});

test("another app's rating stays until the merchant takes it over, and Undo gives it back", async () => {
  const shop = await newShop("demo", PLUS);
  await rateAsAnotherApp(shop, "green-tea", 4.8, 120);
  expect((await dryRun(shop, "reviews", SHEET)).notes).toEqual([
    expect.stringContaining("1 product in this file has a rating"),
  ]);
  await imported(shop, "reviews", SHEET);
  expect([(await ratingsAtRest(shop)).held, await ratingOf(shop), await ratingOf(shop, "plain-mug")]).toEqual([
    1,
    "4.8 of 120",
    "3 of 1",
  ]);

  expect((await shop.act("take-over-ratings", {})).question.conversions).toEqual([
    { label: "Green tea (green-tea)", before: "4.8 stars, 120 reviews", after: "4.5 stars, 2 reviews" },
  ]);
  const undo = async ({ id }) => shop.finished(saved(await shop.act("undo-job", { id }, {})));
  const first = await shop.finished(saved(await shop.act("take-over-ratings", {}, {})));
  expect([(await ratingsAtRest(shop)).held, await ratingOf(shop)]).toEqual([0, "4.5 of 2"]);
  await undo(first);
  expect([(await ratingsAtRest(shop)).held, await ratingOf(shop)]).toEqual([1, "4.8 of 120"]);

  // The app's own later updates stand in no Undo's way, even where one has removed the rating.
  const takeOver = async () => shop.finished((await shop.api("ratings/take-over", { method: "POST" })).job);
  const second = await takeOver();
  await imported(shop, "reviews", "Handle,Status\na,Draft\nb,Draft");
  await rating(shop).toBe("");
  await undo(second);
  expect(await ratingOf(shop)).toBe("4.8 of 120");

  await imported(shop, "reviews", "Handle,Status\na,Active");
  await ratingsAtRest(shop);
  const third = await takeOver();
  await rateAsAnotherApp(shop, "green-tea", 4.9, 121);
  await expect.poll(async () => (await ratingsAtRest(shop)).held).toBe(1);
  expect([(await undo(third)).items.done, await ratingOf(shop)]).toEqual([0, "4.9 of 121"]);
});

test("many reviews are written and counted in bulk", async () => {
  const shop = await newShop("demo", PLUS);
  const rows = Array.from(
    { length: 300 },
    (_unused, index) => `r${index},green-tea,${1 + (index % 5)},Active,2026-03-01`,
  );
  await imported(shop, "reviews", ["Handle,Product,Rating,Status,Date", ...rows].join("\n"));
  await rating(shop).toBe("3 of 300");
  expect((await shop.stats()).bulkMutationLines).toBe(300);
});

test("the stars layout shows a product's rating and count, on its page and on its card", async () => {
  const shop = await newShop("empty");
  await rateAsAnotherApp(shop, "green-tea", 4.67, 3);
  await rateAsAnotherApp(shop, "earl-grey", 5, 1);
  await shop.addBlock("product", "references", { layout: "stars", heading: "Reviews" });
  await shop.addBlock("collection", "card", { layout: "stars", _card: "1" });
  const shown = async (path: string) => {
    const html = await (await shop.sandbox(path)).text();
    return [...html.matchAll(/<global-fields-card[^>]*>(.*?)<\/global-fields-card>/gs)].map(([, inner]) =>
      inner.replaceAll(/<.*?>/g, "|").replaceAll(/\|+/g, "|").trim(),
    );
  };
  expect(await shown("/products/green-tea")).toEqual(["|Reviews|4.7 / 5| |(3 reviews)|"]);
  expect(await shown("/fr/products/earl-grey")).toEqual(["|Reviews|5 / 5| |(1 avis)|"]);
  expect(await shown("/fr/products/green-tea")).toEqual(["|Reviews|4,7 / 5| |(3 avis)|"]);
  expect(await shown("/products/plain-mug")).toEqual([]);
  expect(await shown("/collections/teas")).toEqual(["|4.7 / 5| |(3 reviews)|", "|5 / 5| |(1 review)|"]);
});
