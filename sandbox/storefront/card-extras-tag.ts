import { Tag, type Context, type Emitter } from "liquidjs";

/** What a merchant has added to each product card: app blocks, or pasted Liquid. */
export type CardExtras = (product: object) => Promise<unknown>;

/** `{% card_extras product %}` stands for `content_for 'blocks'` in a card of Horizon's kind, and for pasted code in Dawn's. */
export class CardExtrasTag extends Tag {
  *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
    const extras = context.getSync(["$cardExtras"]) as CardExtras;
    emitter.write(yield extras(context.getSync([this.token.args.trim()]) as object));
  }
}
