import { randomUUID } from "node:crypto";
import { Router } from "express";
import { LRUCache } from "lru-cache";
import { originOf, type Platform } from "../platform.ts";

const downloads = new LRUCache<string, string>({ maxSize: 300_000_000, sizeCalculation: ({ length }) => length });

/** The address of a bulk operation's result, which lasts until the sandbox stops. */
export function keepDownload(platform: Platform, text: string): string {
  const name = randomUUID();
  downloads.set(name, text);
  return `${originOf(platform, "cdn")}/downloads/${name}`;
}

export function downloadRoutes(): Router {
  return Router().get("/downloads/:name", (request, response) => {
    const text = downloads.get(request.params.name);
    return text === undefined ? response.sendStatus(404) : response.type("application/jsonl").end(text);
  });
}
