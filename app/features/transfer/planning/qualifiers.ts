import { shorten } from "~/model/base/differences";
import { fold } from "../files/sheet";
import { nameFinder } from "./headings";

// A qualifier is a column that is no field, but says for whom, when or whether its row counts. To ignore one would
// import the row as something else than it says, so the row is refused unless its cell asks for what happens anyway.

export type QualifierKind = "language" | "place" | "action" | "removal" | "hiding" | "status" | "time";

/** What a target's sheet makes of them. */
export interface QualifierRules {
  /** Those that only describe the product or the customer that a row names. */
  descriptive?: QualifierKind[];
  /** A row takes the place of a whole list, so it can't “add”. */
  replacesLists?: boolean;
}

interface Qualifier {
  headings: string;
  /** The cells that ask for nothing special. A blank one never does. */
  usual?: RegExp;
  /** Follows “Its Market is “Canada”, but”. */
  objection: string;
}

const NO = /^(no?|false|falsch|faux|falso|nein|non|0|-)$/;
const ADD = /^(add|new|create|insert|append)$/;

const QUALIFIERS: Record<QualifierKind, Qualifier> = {
  language: {
    headings:
      "language,languages,lang,locale,language code,lang code,locale code,language name,target language,target locale,target lang,translation language,langue,sprache,idioma,lingua,língua,taal,język,språk,sprog,言語,语言,語言",
    objection: "this import changes what all languages share. Import translations in a sheet of their own",
  },
  place: {
    headings: "market,markets,market handle,country,countries,country code,region,markt,marché,mercado,land,pays,país",
    usual: /^(all( \w+)?|any|every\w+|global|world\w*|default|\*|-)$/,
    objection: "what is imported shows in every market and country",
  },
  action: {
    headings: "action,command,operation,op,change,change type,mode,aktion,acción",
    usual: /^(merge|update|upsert|edit|change|modify|set|import|keep|-)$/,
    objection: "an import only writes the cells that it is given. To empty a value, write [clear]",
  },
  removal: {
    headings: "delete,deleted,is deleted,to delete,delete row,remove,removed,destroy,supprimer,löschen,eliminar",
    usual: NO,
    objection: "no column can delete. Write [clear] to empty a value, or leave a section's row out and choose Replace",
  },
  hiding: {
    headings: "hide,hidden,is hidden,private,draft,disabled,inactive,archive,archived,skip,ignore,exclude",
    usual: NO,
    objection: "no column can hide or skip a row here",
  },
  status: {
    headings: "status,state,published,publish,active,is active,enabled,visible,visibility,show,live,statut,estado",
    usual:
      /^(active|published|public|live|visible|shown?|enabled|on|y(es)?|true|wahr|vrai|ja|oui|x|1|ok|done|ready|final|approved|reviewed|translated|new|changed|updated)$/,
    objection: "no column can hide or hold back a row here",
  },
  time: {
    headings:
      "start,starts,start date,starts at,end,ends,end date,ends at,valid from,valid to,valid until,until,expires,expiry,expiry date,publish at,publish date,schedule",
    objection: "an import takes effect at once and for good. Use a schedule",
  },
};

const findKind = nameFinder(
  Object.entries(QUALIFIERS).flatMap(([id, { headings }]) =>
    headings.split(",").map((name) => ({ id, names: [name] })),
  ),
);

export function qualifierOf(heading: string): QualifierKind | undefined {
  return findKind(heading.replace(/ ?(\(.{0,40}\)|\?)$/, "").replace(/(?<=[a-z])(?=[A-Z][a-z])/, " ")) as
    QualifierKind | undefined;
}

/** Why a row with this cell can't be imported. `isPrimary` knows the language that originals are in. */
export function qualifierFault(
  { kind, heading }: { kind: QualifierKind; heading: string },
  text: string,
  { replacesLists, isPrimary }: QualifierRules & { isPrimary: (language: string) => boolean },
): string | undefined {
  const word = fold(text);
  const { usual, objection } = QUALIFIERS[kind];
  const adds = kind === "action" && ADD.test(word);
  if (word === "" || usual?.test(word) || (adds && !replacesLists) || (kind === "language" && isPrimary(text)))
    return undefined;
  const reason = adds ? "a sheet gives the whole list, in place of the present one" : objection;
  return `This row says “${shorten(text, 40)}” under “${heading}”, but ${reason}. If the column is only a remark, delete it.`;
}
