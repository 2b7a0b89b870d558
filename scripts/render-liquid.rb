# Renders templates in Shopify's own Liquid, for ruby-liquid.ts, which describes the JSON that goes in and out.
require "json"
require "liquid"

# Shopify has ActiveSupport, on which `blank` depends.
class Object
  def blank? = respond_to?(:empty?) ? empty? : !self
end

WORDS = JSON.parse(File.read("extensions/theme/locales/en.default.json"))

module PlatformFilters
  def json(value) = JSON.generate(value)
  def t(key, values = {})
    text = WORDS.dig(*key.split("."))
    text = text[values["count"] == 1 ? "one" : "other"] if text.is_a?(Hash)
    text.gsub(/{{ *(\w+) *}}/) { values[$1].to_s }
  end

  def money(cents) = format("$%.2f", cents / 100.0)
  def image_url(image, options) = "#{image["src"]}&width=#{options["width"]}"
  def file_url(name) = @context["file_urls"][name]
  def asset_url(name) = name
end

Liquid::Template.register_filter(PlatformFilters)
%w[doc schema].each { |tag| Liquid::Template.register_tag(tag, Liquid::Comment) }
Liquid::Template.error_mode = :strict

# Liquid starts its scores afresh in each snippet, so a whole page's are added up here.
CHARGES = Hash.new(0)
Liquid::ResourceLimits.prepend(Module.new do
  def increment_assign_score(amount) = super.tap { CHARGES[:memory] += amount }
  def increment_render_score(amount) = super.tap { CHARGES[:steps] += amount }
end)

class Snippets
  def read_template_file(name) = File.read("extensions/theme/snippets/#{name}.liquid", encoding: "UTF-8")
end

results = JSON.parse($stdin.read.force_encoding("UTF-8")).map do |job|
  template = Liquid::Template.parse(job["source"])
  # Shopify doesn't parse a snippet for each page either.
  registers = { file_system: Snippets.new, cached_partials: {} }
  rounds = Array.new(job["rounds"] || 1) do
    context = Liquid::Context.build(static_environments: job["data"], registers: registers, rethrow_errors: true)
    context.strict_filters = true
    CHARGES.clear
    start = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :float_millisecond)
    text = template.render!(context)
    ms = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :float_millisecond) - start
    { text: text, ms: ms, memory: CHARGES[:memory], steps: CHARGES[:steps] }
  end
  rounds.min_by { |round| round[:ms] }
end
puts JSON.generate(results)
