import { originOf, type Platform } from "../platform.ts";

const SHAPES: Record<string, string> = {
  tin: `<rect x="125" y="130" width="150" height="180" rx="14"/><rect x="115" y="98" width="170" height="44" rx="10" opacity=".75"/>
    <rect x="148" y="180" width="104" height="86" rx="6" fill="#fff" opacity=".9"/><path d="M180 245c-4-30 14-46 42-46 2 28-12 48-42 46z"/>`,
  mug: `<path d="M110 130h150v130a45 45 0 0 1-45 45h-60a45 45 0 0 1-45-45z"/>
    <path d="M258 165h18a36 36 0 0 1 0 84h-18" fill="none" stroke="currentColor" stroke-width="18"/>`,
  pot: `<ellipse cx="200" cy="230" rx="92" ry="76"/><rect x="160" y="140" width="80" height="24" rx="10"/><circle cx="200" cy="130" r="12"/>
    <path d="M118 235c-30-6-34-44-50-60M282 195c60-14 60 80 0 72" fill="none" stroke="currentColor" stroke-width="16" stroke-linecap="round"/>`,
};

/** A picture is named `<shape>-<hue>`, such as `tin-140`. */
export function pictureUrl(platform: Platform, picture: string): string {
  return `${originOf(platform, "cdn")}/pictures/${picture}.svg`;
}

export function drawPicture(picture: string): string | undefined {
  const [, shape = "", hue] = /^(tin|mug|pot)-(\d+)$/.exec(picture) ?? [];
  if (hue === undefined) return undefined;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 400" color="hsl(${hue} 32% 38%)" fill="currentColor">
    <rect width="400" height="400" fill="hsl(${hue} 35% 90%)"/><ellipse cx="200" cy="312" rx="120" ry="10" opacity=".15"/>${SHAPES[shape] ?? ""}</svg>`;
}

/** By file name, each one's alt text and shapes. */
export const ICONS: Record<string, [string, string]> = {
  "organic.svg": ["A leaf", '<path d="M22 72C18 38 42 20 76 20c2 36-16 58-54 52zM18 80l38-38"/>'],
  "vegan.svg": [
    "A sprout",
    '<path d="M48 82V50M48 56C28 58 16 46 16 28c20-2 32 8 32 28zM48 48c0-20 12-32 32-30 0 20-12 32-32 30zM30 82h36"/>',
  ],
  "fair-trade.svg": [
    "Scales",
    '<path d="M48 16v64M32 80h32M20 28h56M20 28 8 56c4 10 20 10 24 0zM76 28 64 56c4 10 20 10 24 0z"/>',
  ],
};

export function drawIcon(filename: string): string | undefined {
  const style = 'fill="none" stroke="#3f7a55" stroke-width="6" stroke-linecap="round" stroke-linejoin="round"';
  const shapes = ICONS[filename]?.[1];
  return (
    shapes &&
    `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 96 96" ${style}>${shapes}</svg>`
  );
}
