-- make stress: gfun scripts/stress.lua [FIRST [LAST]] checks the digits of g and h on the scenes of
-- those seeds against a tighter solve, a turned and rescaled copy, the other methods and the laws.
-- It fails on any wrong digit, and if fewer than 99% of the solves at 1e-10 converge.
local scenes = dofile("scripts/stress/scenes.lua")

local TOLS, TIGHTEST, EPSILON = { 1e-4, 1e-6, 1e-8, 1e-10, 1e-12 }, 1e-13, 2 ^ -52

---@class Answer
---@field value number
---@field error number
---@field converged boolean

local solves, faults, slowest = 0, 0, 0
local compared = { copy = 0, neumann = 0, walk = 0 }
local tally = {}
for _, tol in ipairs(TOLS) do
  tally[tol] = { solves = 0, converged = 0, worst = 0 }
end

---@type string
local context

---@param question "g"|"h"
---@param D gfun.domain
---@param r number
---@param options table
---@return Answer
local function ask(question, D, r, options)
  local value, info = solve[question](D, r, options)
  assert(value >= 0 and value <= 1 and info.error >= 0, "not a probability")
  solves, slowest = solves + 1, math.max(slowest, info.seconds)
  return { value = value, error = info.error, converged = info.converged }
end

---@param holds boolean
---@param format string
---@param ... any
local function check(holds, format, ...)
  if not holds then
    faults = faults + 1
    print(("FAULT %s: " .. format):format(context, ...))
  end
end

---@param a Answer
---@param b Answer
---@return boolean
local function at_most(a, b)
  return a.value - a.error <= b.value + b.error
end

---@param question "g"|"h"
---@param D gfun.domain
---@param radii number[]
---@param best Answer[]
local function check_tolerances(question, D, radii, best)
  for _, tol in ipairs(TOLS) do
    for k, r in ipairs(radii) do
      local answer, count = ask(question, D, r, { tol = tol }), tally[tol]
      local off = math.abs(answer.value - best[k].value) - best[k].error
      check(
        off <= answer.error,
        "%s(%.17g) at tol %g is off by %.2g, and claims %.2g",
        question,
        r,
        tol,
        off,
        answer.error
      )
      check(answer.converged == (answer.error <= tol), "'converged' does not match the error")
      count.solves, count.converged = count.solves + 1, count.converged + (answer.converged and 1 or 0)
      count.worst = math.max(count.worst, off > 0 and off / answer.error or 0)
    end
  end
end

---The copy's radius is rounded, so its values just below and above must enclose the original's.
---@param question "g"|"h"
---@param D gfun.domain
---@param radii number[]
---@param best Answer[]
local function check_copy(question, D, radii, best)
  local factor = gfun.polar(10 ^ (6 * math.random() - 3), 7 * math.random())
  local copy =
    domain.new({ outside = D.outside:conj() * factor, inside = D.inside and D.inside:conj() * factor })
  for k, r in ipairs(radii) do
    local low = ask(question, copy, r * factor:abs() * (1 - 4 * EPSILON), {})
    local high = ask(question, copy, r * factor:abs() * (1 + 4 * EPSILON), {})
    check(
      at_most(low, best[k]) and at_most(best[k], high),
      "%s(%.17g) = %.15g, and %.15g to %.15g in a copy",
      question,
      r,
      best[k].value,
      low.value,
      high.value
    )
    compared.copy = compared.copy + 1
  end
end

---@param question "g"|"h"
---@param D gfun.domain
---@param r number
---@param best Answer
local function check_methods(question, D, r, best)
  local walk = ask(question, D, r, { method = "walk", walks = 4000, seed = math.random(1 << 30) })
  walk.error = 1.4 * walk.error -- four standard errors would be passed by chance in so many trials
  check(
    at_most(walk, best) and at_most(best, walk),
    "%s(%.17g) = %.6g, and %.6g by walks",
    question,
    r,
    best.value,
    walk.value
  )
  compared.walk = compared.walk + 1
  if D.outside:count() > 2 or D.inside and D.outside:count() > 1 then
    return -- on crowded scenes neumann takes minutes
  end
  local covered, other = pcall(ask, question, D, r, { method = "neumann", tol = 1e-8 })
  if covered then
    check(
      at_most(other, best) and at_most(best, other),
      "g(%.17g) = %.15g, and %.15g by neumann",
      r,
      best.value,
      other.value
    )
    compared.neumann = compared.neumann + 1
  else
    check(tostring(other):find("green") ~= nil, "%s", other)
  end
end

---@param scene Scene
local function check_scene(scene)
  local D, radii = scene.domain, { scenes.radius(scene), scenes.radius(scene), scenes.radius(scene) }
  local best = { g = {}, h = {} }
  table.sort(radii)
  for _, question in ipairs({ "g", "h" }) do
    for k, r in ipairs(radii) do
      best[question][k] = ask(question, D, r, { tol = TIGHTEST })
      check(k == 1 or at_most(best[question][k - 1], best[question][k]), "%s falls at %.17g", question, r)
    end
    check_tolerances(question, D, radii, best[question])
    check_copy(question, D, radii, best[question])
    check_methods(question, D, radii[2], best[question][2])
  end
  for k, r in ipairs(radii) do
    check(at_most(best.g[k], best.h[k]), "g is above h at %.17g", r)
  end
end

local first = tonumber(arg[1]) or 1
local last = tonumber(arg[2]) or (arg[1] and first or 250)
for seed = first, last do
  local scene = scenes.draw(seed)
  context = ("seed %d (%s)"):format(seed, scene.words)
  local ok, message = pcall(check_scene, scene)
  check(ok, "%s", message)
  io.stdout:flush()
end

print("tol      solves  converged  worst error / info.error")
for _, tol in ipairs(TOLS) do
  local count = tally[tol]
  print(
    ("%-8g %6d %9.2f%%  %.2f"):format(tol, count.solves, 100 * count.converged / count.solves, count.worst)
  )
end
print(
  ("%d solves, the slowest %.1f s; compared with %d copies, %d walks, %d by neumann; %d faults"):format(
    solves,
    slowest,
    compared.copy,
    compared.walk,
    compared.neumann,
    faults
  )
)
os.exit(faults == 0 and tally[1e-10].converged >= 0.99 * tally[1e-10].solves, true)
