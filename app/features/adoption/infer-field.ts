import { holdsJson } from "~/model/base/metafield";
import { HANDLE_TYPES } from "~/model/base/resource";
import { metafieldTypeFor } from "~/model/content/values/cells";
import { FIELD_TYPES, findFieldType } from "~/model/field-types";
import { DATE_FORMATS } from "~/model/field-types/date/formats";
import { fieldFor, fitsForm, hasTrait, type Choice } from "./values/fit";
import { countOfForms, type Form, type Found } from "./values/tally";
import type { Trait } from "./values/value-signs";

// Accentuate's spelling of types isn't documented, so it is matched loosely, and checked against the values.
const SPELLINGS: [RegExp, string[]][] = [
  [/multi.?lang|locali/, ["multi_language"]],
  [/markdown/, ["markdown"]],
  [/html|wysiwyg/, ["html"]],
  [/check|bool/, ["boolean"]],
  [/select/, ["selection", "multi_selection", "tags"]],
  [/tag/, ["tags"]],
  [/number|numeric/, ["integer", "decimal"]],
  [/colou?r/, ["color"]],
  [/media|image/, ["media"]],
  [/link.?list/, ["link_list"]],
  [/json|object/, ["json"]],
  [/textarea|multi.?line/, ["multiline"]],
  ...["product", "collection", "page", "article", "blog", "date"].map((type): [RegExp, string[]] => [
    new RegExp(type),
    [type],
  ]),
  [/text|string/, ["text", "multiline"]],
];

const SIGNED_TYPES = [
  ...["boolean", "integer", "decimal", "color", "date", "media", "url"],
  ...[...HANDLE_TYPES, "markdown", "rich_text", "multi_language"],
];
/** A type could read such values, but its input would spoil them. */
const UNWANTED: Record<string, Trait> = { text: "lines", selection: "bar" };
// A type that few of the values disagree with is better than plain text, which takes them all.
const MOSTLY = 0.75;
const HALF = 0.5;
const OVER_HALF = 0.501;

/** The share of the owners with a value whose form passes a test. */
function shareOf(found: Found | undefined, test: (form: Form) => boolean): number {
  const forms = found?.forms.filter(({ isBlank }) => !isBlank) ?? [];
  return forms.length > 0 ? countOfForms(forms.filter(test)) / countOfForms(forms) : 1;
}

/** Those that the most values are written in. */
export function dateFormatsOf(found: Found | undefined): string[] {
  const shares = DATE_FORMATS.map((format) => shareOf(found, ({ types }) => types.includes(`date ${format}`)));
  const best = Math.max(...shares);
  return DATE_FORMATS.filter((_format, index) => best > 0 && shares[index] === best);
}

/** The share of its values that look like this type, and not only fit it. */
export function signShare(found: Found | undefined, { type, format }: Choice): number {
  return shareOf(found, ({ types }) => types.includes(type === "date" ? `date ${format ?? ""}` : type));
}

function fitShare(found: Found | undefined, choice: Choice): number {
  const field = fieldFor(found, choice);
  const unwanted = UNWANTED[choice.type];
  if (field.rules.choices?.length === 0 || (unwanted && hasTrait(found, unwanted))) return 0;
  return shareOf(found, (form) => fitsForm(form, field));
}

/** From all of a field's values, and what Accentuate's settings call its type. Nothing where no type can read any. */
export function inferType(
  found: Found | undefined,
  name: string,
  spelling: string,
  repeatable: boolean,
): Choice | undefined {
  const choicesOf = (types: string[]): Choice[] =>
    types.map((type) => ({ name, type, repeatable, ...(type === "date" && { format: dateFormatsOf(found)[0] }) }));
  const spelled = SPELLINGS.find(([pattern]) => pattern.test(spelling.toLowerCase()))?.[1] ?? [];
  const stated = choicesOf([...(findFieldType(spelling) ? [spelling] : []), ...spelled]);
  const metafieldType = found?.forms[0]?.metafieldType ?? "";
  const isJson = metafieldType.startsWith("json");
  const native = choicesOf(isJson ? [] : Object.keys(FIELD_TYPES)).filter(
    (choice) => metafieldTypeFor(fieldFor(found, choice), false, "native") === metafieldType,
  );
  const signed = choicesOf(found?.forms.some(({ isBlank }) => !isBlank) ? SIGNED_TYPES : []);
  const general = choicesOf([
    ...(hasTrait(found, "html") ? ["html"] : []),
    ...(hasTrait(found, "bar") && !hasTrait(found, "prose") ? ["tags"] : []),
    ...["text", "multiline"],
  ]);
  const json = choicesOf(holdsJson(metafieldType) ? ["json"] : []);
  const fitting = (choices: Choice[], least: number): Choice | undefined =>
    choices.find((choice) => fitShare(found, choice) >= least);
  const looking = (least: (type: string) => number): Choice[] =>
    signed.filter((choice) => signShare(found, choice) >= least(choice.type));
  return (
    fitting(stated, 1) ??
    fitting(stated, HALF) ??
    fitting([...native, ...looking(() => 1)], 1) ??
    fitting(
      looking((type) => (HANDLE_TYPES.includes(type) ? HALF : MOSTLY)),
      HALF,
    ) ??
    fitting(general, 1) ??
    fitting([...looking(() => HALF), ...general], OVER_HALF) ??
    fitting([...json, ...general], Number.MIN_VALUE)
  );
}
