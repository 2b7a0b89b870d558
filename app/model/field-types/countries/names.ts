/** ISO 3166, and the three others that Shopify sells to: AC, TA and XK. */
export const COUNTRY_CODES: string[] = `
  AC AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW
  BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI FJ
  FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ
  IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH
  MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL
  PM PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TA TC
  TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS XK YE YT ZA ZM ZW
`
  .trim()
  .split(/\s+/);

const names = new Intl.DisplayNames("en", { type: "region" });

export function countryName(code: string): string {
  return names.of(code) ?? code;
}

/** What people write besides a country's code and its name. */
export const OTHER_NAMES: Record<string, string[]> = {
  AE: ["UAE"],
  CD: ["Democratic Republic of the Congo", "DRC"],
  CG: ["Republic of the Congo"],
  CI: ["Ivory Coast"],
  CV: ["Cabo Verde"],
  CZ: ["Czech Republic"],
  GB: ["UK", "Great Britain", "Britain"],
  HK: ["Hong Kong", "Hong Kong SAR"],
  KR: ["Republic of Korea"],
  MM: ["Myanmar", "Burma"],
  MO: ["Macao", "Macau", "Macao SAR"],
  NL: ["Holland"],
  PS: ["Palestine"],
  TR: ["Turkey"],
  US: ["USA", "United States of America"],
  VN: ["Viet Nam"],
};

/** In the order of their names. */
export function countryOptions(): { value: string; label: string; aliases: string[] }[] {
  return COUNTRY_CODES.map((code) => ({
    value: code,
    label: countryName(code),
    aliases: [code, ...(OTHER_NAMES[code] ?? [])],
  })).sort((one, other) => one.label.localeCompare(other.label, "en"));
}
