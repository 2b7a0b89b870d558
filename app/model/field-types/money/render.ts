import type { Render } from "../contracts/render-contract";

// Given text, Intl formats every digit exactly.
const render: Render<{ amount: `${number}`; currency_code: string }> = (
  { amount, currency_code: currency },
  { locale },
) => new Intl.NumberFormat(locale, { style: "currency", currency }).format(amount);

export default render;
