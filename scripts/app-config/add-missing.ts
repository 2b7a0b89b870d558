import { z } from "zod";

const names = z.array(z.string()).optional();
const subscriptionShape = z.looseObject({ uri: z.string(), topics: names, compliance_topics: names });

/** Only the parts that are restored. Everything else in the file is the developer's, and passes through. */
export const appConfigShape = z.looseObject({
  client_id: z.string().optional(),
  embedded: z.boolean().optional(),
  access_scopes: z
    .looseObject({
      scopes: z.string().optional(),
      optional_scopes: names,
      use_legacy_install_flow: z.boolean().optional(),
    })
    .optional(),
  app_proxy: z.record(z.string(), z.string()).optional(),
  webhooks: z
    .looseObject({ api_version: z.string().optional(), subscriptions: z.array(subscriptionShape).optional() })
    .optional(),
});

export type AppConfig = z.infer<typeof appConfigShape>;
type Subscription = z.infer<typeof subscriptionShape>;

function requiredScopes(config: AppConfig): string[] {
  return config.access_scopes?.scopes?.match(/[^\s,]+/g) ?? [];
}

function grants(scopes: string[], scope: string): boolean {
  return scopes.includes(scope) || scopes.includes(scope.replace(/^read_/, "write_"));
}

function addScopes(config: AppConfig, template: AppConfig): string[] {
  const present = requiredScopes(config);
  const missing = requiredScopes(template).filter((scope) => !grants(present, scope));
  if (missing.length === 0) return [];
  const access = (config.access_scopes ??= {});
  access.scopes = [...present, ...missing].join(",");
  // A scope is either required or optional.
  access.optional_scopes &&= access.optional_scopes.filter((scope) => !missing.includes(scope));
  return [`the scopes ${missing.join(", ")}`];
}

function addOptionalScopes(config: AppConfig, template: AppConfig): string[] {
  const optional = config.access_scopes?.optional_scopes ?? [];
  const present = [...requiredScopes(config), ...optional];
  const missing = (template.access_scopes?.optional_scopes ?? []).filter((scope) => !grants(present, scope));
  if (missing.length === 0) return [];
  (config.access_scopes ??= {}).optional_scopes = [...optional, ...missing];
  return [`the optional scopes ${missing.join(", ")}`];
}

function addProxy(config: AppConfig, template: AppConfig): string[] {
  if (Object.keys(template.app_proxy ?? {}).every((key) => config.app_proxy?.[key])) return [];
  const proxy = { ...template.app_proxy, ...config.app_proxy };
  config.app_proxy = proxy;
  return [`the app proxy, at /${[proxy.prefix, proxy.subpath].join("/")}`];
}

function addSubscription(config: AppConfig, { uri, topics = [], compliance_topics = [] }: Subscription): string[] {
  const present = config.webhooks?.subscriptions ?? [];
  // Linking may spell a path as a whole URL. The same topic at another path is the developer's own subscription.
  const delivered = present.filter((other) => other.uri.endsWith(uri)).flatMap((other) => other.topics ?? []);
  const missing = topics.filter((topic) => !delivered.includes(topic));
  // A compliance topic has one address, given either here or in the older [webhooks.privacy_compliance].
  const answered = config.webhooks?.privacy_compliance
    ? compliance_topics
    : present.flatMap((other) => other.compliance_topics ?? []);
  const missingCompliance = compliance_topics.filter((topic) => !answered.includes(topic));
  if (missing.length + missingCompliance.length === 0) return [];

  const subscription = {
    ...(missing.length > 0 && { topics: missing }),
    ...(missingCompliance.length > 0 && { compliance_topics: missingCompliance }),
    uri,
  };
  (config.webhooks ??= {}).subscriptions = [...present, subscription];
  return [`the webhooks ${[...missing, ...missingCompliance].join(", ")}`];
}

function addWebhooks(config: AppConfig, template: AppConfig): string[] {
  return (template.webhooks?.subscriptions ?? []).flatMap((subscription) => addSubscription(config, subscription));
}

/** The version decides the shape of the payloads that the app reads. */
function setWebhookVersion(config: AppConfig, template: AppConfig): string[] {
  const version = template.webhooks?.api_version;
  if (version === undefined || config.webhooks?.api_version === version) return [];
  (config.webhooks ??= {}).api_version = version;
  return [`the webhooks' API version, ${version}`];
}

function setEmbedded(config: AppConfig): string[] {
  if (config.embedded) return [];
  config.embedded = true;
  return ["embedded = true"];
}

/** The CLI asks for the legacy flow when it links an app that has no version yet, but token exchange needs the managed one. */
function setManagedInstall({ access_scopes: access }: AppConfig): string[] {
  if (!access?.use_legacy_install_flow) return [];
  access.use_legacy_install_flow = false;
  return ["use_legacy_install_flow = false, since the app needs Shopify to manage its installation"];
}

/** Adds to `config` what the template has and it lacks, and describes each addition. */
export function addMissing(config: AppConfig, template: AppConfig): string[] {
  const steps = [
    setEmbedded,
    setManagedInstall,
    addScopes,
    addOptionalScopes,
    addProxy,
    setWebhookVersion,
    addWebhooks,
  ];
  return steps.flatMap((step) => step(config, template));
}
