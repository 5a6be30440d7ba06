-- First contact with a corner, at r = 1. If the domain has the angle a there, harmonic measure grows
-- like distance^(pi / a), and so does h(1 + e). The capture circle passes within e of the corner and
-- leaves a path little room to come back in, so g(1 + e) grows like e, whatever the angle.
local excess = { 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1 }
local radii = {}
for k, e in ipairs(excess) do
  radii[k] = 1 + e
end

local function exponent(values)
  return math.log(values[2] / values[1], excess[2] / excess[1])
end

local curves, labels = {}, {}
print("angle  exponent of g  of h    pi / angle")
for _, degrees in ipairs({ 240, 300 }) do
  local angle = math.rad(degrees)
  local D = domain.new({ outside = shape.wedge(1, angle / 2 - math.pi, math.pi - angle / 2) })
  local s = solve.sweep(D, radii, { h = true })
  print(("%5d  %13.4f  %.4f  %.4f"):format(degrees, exponent(s.g), exponent(s.h), math.pi / angle))
  for _, name in ipairs({ "g", "h" }) do
    curves[#curves + 1] = { x = excess, y = s[name] }
    labels[#curves] = ("%s, %d°"):format(name, degrees)
  end
end
plot.curves(curves, {
  file = "corner_exponent.png",
  log = "xy",
  marks = true,
  labels = labels,
  xlabel = "r − 1",
  ylabel = "g(r), h(r)",
})
