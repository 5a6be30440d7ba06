-- make tune: fits the constants of src/layer/mesh/tuning.c for the least time on the scenes of the
-- stress run, and prints them. Each constant in turn is stepped up or down for as long as that pays.
-- Run it on a quiet machine. Its argument is the number of scenes.
-- luacheck: globals shape domain family solve, read globals tuning
shape, domain, family, solve = gfun.shape, gfun.domain, gfun.family, gfun.solve
local scenes = dofile("scripts/stress/scenes.lua")

local SCENES = tonumber((...)) or 120
local TOLS = { 1e-10, 1e-6, 1e-10, 1e-8 }
local LEAST_GAIN = 0.98 -- a smaller gain than this is the noise of the clock
local LEAST_SECONDS = 1e-4 -- is added to each time, so that the clock's steps do not count

---@class TunedConstant
---@field name string
---@field factor number? a step multiplies by this,
---@field addend number? or adds this

---@type TunedConstant[]
local CONSTANTS = {
  { name = "series_share", factor = 2 },
  { name = "panel_factor", factor = 3 },
  { name = "vertex_strength", factor = 3 },
  { name = "vertex_digits", addend = 1 },
  { name = "chart_digits", addend = 1 },
  { name = "crossing_digits", addend = 2 },
  { name = "spare_order", addend = 0.3 },
  { name = "vertex_cut", factor = 1.15 },
}

local cases = {}
for seed = 1, SCENES do
  local scene = scenes.draw(seed)
  cases[seed] = { domain = scene.domain, r = scenes.radius(scene), tol = TOLS[seed % #TOLS + 1] }
end

---The geometric mean of the times, so that every scene counts alike. A domain keeps what it has
---solved, so each solve gets a fresh copy.
---@param question "g"|"h"
---@return number
local function cost(question)
  local sum = 0
  for _, case in ipairs(cases) do
    local D, start = case.domain:with_base(case.domain.base), os.clock()
    solve[question](D, case.r, { tol = case.tol, threads = 1 })
    sum = sum + math.log(os.clock() - start + LEAST_SECONDS)
  end
  return math.exp(sum / #cases)
end

---Steps one constant in one direction while that pays, and returns the cost that it has reached.
---@param goal string
---@param question "g"|"h"
---@param constant TunedConstant
---@param direction 1|-1
---@param best number
---@return number
local function descend(goal, question, constant, direction, best)
  local value = tuning(goal, constant.name)
  tuning(goal, constant.name, value * (constant.factor or 1) ^ direction + (constant.addend or 0) * direction)
  local tried = cost(question)
  if tried < LEAST_GAIN * best then
    return descend(goal, question, constant, direction, tried)
  end
  tuning(goal, constant.name, value)
  return best
end

for _, fit in ipairs({ { "integrals", "g" }, { "potentials", "h" } }) do
  local goal, question = fit[1], fit[2]
  local first = math.min(cost(question), cost(question))
  local best = first
  for _, constant in ipairs(CONSTANTS) do
    best = descend(goal, question, constant, -1, descend(goal, question, constant, 1, best))
  end
  print(("%s: %.2f of the time with the present constants"):format(goal, best / first))
  for _, constant in ipairs(CONSTANTS) do
    print(("  .%s = %.3g,"):format(constant.name, tuning(goal, constant.name)))
  end
end
