import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { peers } from "~/platform/db/client.server";
import { announce, onMissedEvents, onShopEvent } from "~/platform/db/shop-events.server";
import { tryInstanceLock } from "~/platform/db/shop-locks.server";
import { config } from "~/platform/runtime/config.server";
import { log } from "~/platform/runtime/log.server";
import { isOutage } from "../shopify/client/errors";
import { onShopifyAnswer } from "../shopify/client/gateway.server";
import { addWake, takeWakes, type Lane, type Wake } from "./wakes.server";

interface Work {
  /** Does the lane's next piece of work. False where there was none. A throw means: try again later. */
  step: (lane: Lane) => Promise<boolean>;
  /** The lanes whose work may have been left by an instance that died, and if asked those that wait to try again. */
  abandoned: (withRetries: boolean) => Promise<Lane[]>;
  hourly: () => Promise<void>;
  /** It only waits for someone else's server, so it takes no turn and no room from other work. */
  isLight: (lane: Lane) => boolean;
}

interface Turn {
  isWoken: boolean;
  isLight: boolean;
  ended?: Promise<void>;
}

const keyOf = ({ shop, lane }: Lane): string => (lane ? `${shop} ${lane}` : shop);

const HOURLY: Wake = { shop: "", lane: "hourly", failures: 0 };
const MAX_TURNS = 4;
// Work that takes longer goes on without its turn, so that large jobs can't keep other shops waiting.
const TURN_MS = 1000;
const MAX_SHOPS_AT_ONCE = 32;
// Workers are notified of new work, so polling is only a fallback. On the embedded database it takes the proxy's time.
const POLL_MS = peers ? 5000 : 30_000;
const SWEEP_MS = 3000;
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const PAST_THE_HOUR_MS = 17 * MINUTE_MS;
const MAX_RETRY_SECONDS = 120;

// Hot reloading runs this module again, and the first run's dispatcher must still hear of new work.
const kept = globalThis as { globalFieldsBell?: EventEmitter };
const bell = (kept.globalFieldsBell ??= new EventEmitter());
/** The lanes being worked on here, each with whether it was woken again meanwhile. */
const busy = new Map<string, Turn>();
let current: Work | undefined;
let dispatching: Promise<void> | undefined;
let isStopping = false;

const roomLeft = (): number => MAX_SHOPS_AT_ONCE - [...busy.values()].filter(({ isLight }) => !isLight).length;

function ring(): void {
  bell.emit("ring");
}

onShopEvent("work", ring);
onMissedEvents(ring);

export function isQueueStopping(): boolean {
  return isStopping;
}

/** Makes sure that a worker looks at the shop soon. A burst of calls makes one wake. */
export async function wakeShop(shop: string, lane?: string): Promise<void> {
  const here = busy.get(keyOf({ shop, lane }));
  if (here && !isStopping) here.isWoken = true;
  else await addWake({ shop, lane, failures: 0 }, "now");
}

/** By shop, the lanes whose work waits for Shopify, in any instance. Any call that is answered ends the wait. */
const waiting = new Map<string, Set<string | undefined>>();
onShopEvent("waiting", (shop, [lane]) => waiting.set(shop, new Set(waiting.get(shop)).add(lane)));
onShopifyAnswer((shop) => {
  const lanes = waiting.get(shop) ?? [];
  waiting.delete(shop);
  // If this fails, the retry that was planned still comes.
  for (const lane of lanes) wakeShop(shop, lane).catch(() => undefined);
});

function wakeLater(wake: Wake, seconds: number): Promise<void> {
  return addWake(wake, `after ${seconds}`, seconds * 1000);
}

function wakeAt(wake: Wake, time: number): Promise<void> {
  return addWake(wake, `at ${time}`, time - Date.now() + 1);
}

/** A time at least `leastMs` from now, rounded up to a multiple of `stepMs`, so that calls close together get the same. */
export function sharedTime(stepMs: number, leastMs = stepMs): Date {
  return new Date(Math.ceil((Date.now() + leastMs) / stepMs) * stepMs);
}

/** Makes sure that a worker looks at the shop at that time. Calls for the same time make one wake. */
export function wakeShopAt(shop: string, at: Date, lane?: string): Promise<void> {
  return wakeAt({ shop, lane, failures: 0 }, at.getTime());
}

/** False where another instance is working on the lane. */
async function workThrough(lane: Lane, turn: Turn, step: Work["step"]): Promise<boolean> {
  const release = await tryInstanceLock("work", keyOf(lane));
  if (!release) return false;
  try {
    const isWoken = (): boolean => turn.isWoken;
    do turn.isWoken = false;
    while (!isStopping && ((await step(lane)) || isWoken()));
  } finally {
    busy.delete(keyOf(lane));
    await release();
  }
  return true;
}

/** A lane's work runs one piece at a time, in one instance. `isSweep` says that nobody has asked for it. */
function drain(wake: Wake, { step, isLight }: Work, isSweep = false): Promise<void> {
  const { shop, lane, failures } = wake;
  const key = keyOf(wake);
  const running = busy.get(key);
  if (running) return Promise.resolve(void (running.isWoken ||= !isSweep));
  const turn: Turn = { isWoken: false, isLight: isLight(wake) };
  const end = (): boolean => busy.get(key) === turn && busy.delete(key);
  busy.set(key, turn);
  turn.ended = workThrough(wake, turn, step)
    .finally(end)
    .then(
      async (hadTurn) => {
        if (isStopping) await wakeShop(shop, lane);
        // The other instance may just have looked for the last time.
        else if (!hadTurn && (!isSweep || turn.isWoken)) await wakeLater(wake, 1);
      },
      (error: unknown) => {
        if (isStopping) return wakeShop(shop, lane);
        log.info({ shop, err: error }, "Background work will be tried again");
        if (isOutage(error)) void announce(shop, "waiting", lane ? [lane] : []);
        return wakeLater({ ...wake, failures: failures + 1 }, Math.min(2 ** failures, MAX_RETRY_SECONDS));
      },
    )
    .catch((error: unknown) => {
      log.error({ shop, err: error }, "Couldn't queue a shop's work");
    });
  return turn.ended;
}

/** From a worker's own step: starts a light lane here, without the queries of a wake. `abandoned` must find its work. */
export function startLane(lane: Lane): void {
  if (current) void drain({ ...lane, failures: 0 }, current);
}

async function sweep(work: Work): Promise<void> {
  for (let round = 1; !isStopping; round += 1) {
    // The wake for a retry is lost if the database is down just then.
    const lanes = await work.abandoned(round % ((MAX_RETRY_SECONDS * 1000) / SWEEP_MS) === 0).catch(() => []);
    // Each sweep starts at another place, or shops that other instances hold could always fill the room.
    const start = Math.floor(Math.random() * lanes.length);
    for (const lane of [...lanes.slice(start), ...lanes.slice(0, start)])
      if (roomLeft() > 0) void drain({ ...lane, failures: 0 }, work, true);
    await sleep(SWEEP_MS, undefined, { ref: false });
  }
}

function warn(error: unknown): undefined {
  log.warn({ err: error }, "The job queue failed");
}

/** Takes wakes as they fall due and as there is room for them. */
async function dispatch(work: Work): Promise<void> {
  const turns = new Set<Promise<unknown>>();
  while (!isStopping) {
    // It listens before it looks, or a wake could be added between the two.
    const { promise: rung, resolve } = Promise.withResolvers();
    bell.once("ring", resolve);
    const room = Math.min(MAX_TURNS - turns.size, roomLeft());
    const due = room > 0 ? await takeWakes(room).catch(warn) : undefined;
    const { wakes = [], nextInMs } = due ?? {};
    for (const wake of wakes) {
      const ended = drain(wake, work);
      const turn = Promise.race([ended, sleep(work.isLight(wake) ? 0 : TURN_MS)]).then((): boolean =>
        turns.delete(turn),
      );
      turns.add(turn);
    }
    const mayHaveMore = wakes.length >= room;
    const timer = setTimeout(ring, mayHaveMore ? TURN_MS : Math.min(nextInMs ?? POLL_MS, POLL_MS)).unref();
    await Promise.race([rung, ...(mayHaveMore ? turns : [])]);
    clearTimeout(timer);
    bell.off("ring", resolve);
  }
}

/** Every worker asks for the same time, so one of them gets it, whichever have died. */
function planHourly(): Promise<void> {
  return wakeAt(HOURLY, (Math.floor((Date.now() - PAST_THE_HOUR_MS) / HOUR_MS) + 1) * HOUR_MS + PAST_THE_HOUR_MS);
}

export async function startQueue(work: Work): Promise<void> {
  if (config.ROLE === "web") return;
  await planHourly();
  setInterval(() => void planHourly().catch(warn), 10 * MINUTE_MS).unref();
  const step: Work["step"] = async (lane) => {
    if (keyOf(lane) !== keyOf(HOURLY)) return work.step(lane);
    // It isn't tried again before the next hour, since each try reads every shop.
    await work.hourly().catch(warn);
    return false;
  };
  current = { ...work, step };
  dispatching = dispatch(current);
  if (peers) void sweep(current);
}

/** Jobs stop at their next step, and are queued for another instance. One that doesn't in time is left as by a crash. */
export async function pauseQueue(graceMs: number): Promise<void> {
  isStopping = true;
  ring();
  const paused = async (): Promise<void> => {
    await dispatching;
    await Promise.all([...busy.values()].flatMap(({ ended }) => ended ?? []));
  };
  await Promise.race([paused(), sleep(graceMs, undefined, { ref: false })]);
}
