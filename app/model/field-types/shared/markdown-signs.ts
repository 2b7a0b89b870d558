/** The line under a Markdown table's header. */
export function isTableRule(line: string): boolean {
  return /^[\s:|｜-]+$/.test(line) && /[|｜]/.test(line) && line.includes("-");
}

// Each is narrower than Markdown's own rule, so that “5 * 3”, “#1 seller”, “# of cups” and “Free*” aren't signs.
const SIGNS = [
  /^#{2,6} +\S|^# +[^\s\p{Ll}\d].*\r?\n\s*\S/mu,
  /(?<![\da-z*])\*{2,3}[^\s*][^*\n]*(?<!\s)\*\*/i,
  /(?<![^\s(|])\*[^\s*][^*\n]*(?<!\s)\*(?![\da-z*])/i,
  /(?<![^\s(|])(__?)[^\s_][^_\n]*(?<!\s)\1(?!\w)/,
  /~~[^\s~][^~\n]*(?<!\s)~~/,
  /(?<![\w`])`[^`\n]+`(?!\w)|^ {0,3}```/m,
  /\[[^[\]\n]+\]\([\p{L}\d<_-]*[./:#@][^\s()]*[ ()]/u,
  /(?<!\S)\\[*#_]/,
  /^\|.*\|\r?\n\|/m,
];
const LIST = /^([*-]|\d{1,3}[.)]) +\S.*[\r\n]+ *([*-]|\d{1,3}[.)]) +\S/m;
const BLOCK_TAG = /<(p|div|[uo]l|li|h[1-6]|table|tr)[\s>]/i;

/** Whether text was written as Markdown, and doesn't only happen to hold one of its characters. */
export function looksLikeMarkdown(text: string): boolean {
  if (BLOCK_TAG.test(text)) return false;
  // Beside lines that start with a plus, a dash is a minus.
  const hasList = LIST.test(text) && !/^\+ /m.test(text);
  const hasTable = text.split("\n").some((line) => isTableRule(line) && line.includes("--"));
  return hasList || hasTable || SIGNS.some((sign) => sign.test(text));
}
