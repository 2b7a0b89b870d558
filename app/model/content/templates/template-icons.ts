const PATHS = {
  leaf: '<path d="M10 38C8 20 20 9 39 9c0 19-9 30-25 28"/><path d="M8 41c6-11 12-17 21-22"/>',
  sprout:
    '<path d="M24 41V24"/><path d="M24 28C13 29 8 23 8 14c10-1 16 4 16 14Z"/><path d="M24 23c0-10 6-15 16-14 0 9-5 15-16 14Z"/><path d="M15 41h18"/>',
  heart: '<path d="M24 40C13 32 7 26 7 18a9 9 0 0 1 17-4 9 9 0 0 1 17 4c0 8-6 14-17 22Z"/>',
  recycle:
    '<path d="M9 22a15 15 0 0 1 27-7"/><path d="M37 7v9h-9"/><path d="M39 26a15 15 0 0 1-27 7"/><path d="M11 41v-9h9"/>',
  truck:
    '<path d="M10 34H5V12h23v22H19"/><path d="M28 19h9l6 8v7h-3"/><path d="M28 34h3"/><circle cx="14.5" cy="35" r="4"/><circle cx="35.5" cy="35" r="4"/>',
  shield: '<path d="m24 6 15 5v12c0 9-6 16-15 19-9-3-15-10-15-19V11Z"/><path d="m17 24 5 5 9-10"/>',
  wash: '<path d="m6 13 5 25h26l5-25"/><path d="M8 21q4-4 8 0t8 0 8 0 8 0"/>',
  hang: '<path d="M20 13a4 4 0 1 1 4 4v4L6 34q-1 3 2 3h32q3 0 2-3L24 21"/>',
  iron: '<path d="M6 36c1-9 7-14 16-14h18l2 14Z"/><path d="M17 13h18q4 0 4 4l1 5"/><path d="M26 29h.1"/>',
};

export type IconName = keyof typeof PATHS;
export const ICON_SIZE = 48;

export function iconSvg(name: IconName): string {
  const frame = `xmlns="http://www.w3.org/2000/svg" width="${ICON_SIZE}" height="${ICON_SIZE}" viewBox="0 0 48 48"`;
  return `<svg ${frame} fill="none" stroke="#3f7d5a" stroke-width="3.5" stroke-linecap="round" stroke-linejoin="round">${PATHS[name]}</svg>`;
}
