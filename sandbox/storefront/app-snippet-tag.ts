import { RenderTag, type Context, type Emitter } from "liquidjs";

/** `render` as Shopify runs it in an extension: between two comments, even inside a tag, a script or a capture. */
export class AppSnippetTag extends RenderTag {
  override *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
    const [, name = ""] = /['"](.*?)['"]/.exec(this.token.getText()) ?? [];
    emitter.write(`<!-- BEGIN app snippet: ${name} -->`);
    yield super.render(context, emitter);
    emitter.write("<!-- END app snippet -->");
  }
}
