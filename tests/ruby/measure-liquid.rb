# What Shopify's own Liquid charges for templates. In: [{source, data}] as JSON. Out: [{memory, steps}].
require "json"
require "liquid"

class Object
  def blank? = respond_to?(:empty?) ? empty? : !self
end

charges = JSON.parse($stdin.read.force_encoding("UTF-8")).map do |job|
  template = Liquid::Template.parse(job["source"], error_mode: :strict)
  template.render!(job["data"])
  { memory: template.resource_limits.assign_score, steps: template.resource_limits.render_score }
end
puts JSON.generate(charges)
