const PATIENCE_MS = 1500;
// Once one query has hung, the request's further ones mustn't each wait as long.
const SHORT_PATIENCE_MS = 50;
const DISTRUST_MS = 3000;

let distrustedUntil = 0;

/** For a query that a shopper is waiting for. It fails where the database doesn't answer soon. */
export async function unlessHanging<Result>(query: PromiseLike<Result>): Promise<Result> {
  const deadline = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => {
      distrustedUntil = Date.now() + DISTRUST_MS;
      deadline.reject(new Error("The database didn't answer in time."));
    },
    Date.now() < distrustedUntil ? SHORT_PATIENCE_MS : PATIENCE_MS,
  );
  const answered = query.then((result) => {
    distrustedUntil = 0;
    return result;
  });
  try {
    return await Promise.race([answered, deadline.promise]);
  } finally {
    clearTimeout(timer);
  }
}
