-- g and h on crowded scenes of every shape, for which no truth is known: against a tighter solve, a
-- turned and rescaled copy, the other methods and the laws.
local ball = require("stress.ball")
local scenes = require("stress.scenes")

local TOLS, TIGHTEST, EPSILON = { 1e-4, 1e-6, 1e-8, 1e-10, 1e-12 }, 1e-13, 2 ^ -52

-- A walk's error is four standard errors, which chance would pass in so many trials; 5.6 it does not.
local WALK_FACTOR = 1.4

---@class Series one question on one domain at a few rising radii
---@field question "g"|"h"
---@field domain gfun.domain
---@field radii number[]
---@field best Ball[] the answers at the tightest tol

---@param trial Trial
---@param question "g"|"h"
---@param D gfun.domain
---@param r number
---@param options table
---@return Ball answer
---@return boolean converged
local function ask(trial, question, D, r, options)
  local value, info = trial:call(solve[question], options, D, r)
  return ball(value, info.error), info.converged
end

---@param a Ball
---@param b Ball
---@return boolean
local function at_most(a, b)
  return a.hi - a.radius <= b.hi + b.radius
end

---@param trial Trial
---@param s Series
local function check_tolerances(trial, s)
  for _, tol in ipairs(TOLS) do
    trial.tol = tol
    for k, r in ipairs(s.radii) do
      local answer, converged = ask(trial, s.question, s.domain, r, { tol = tol })
      trial:check(("%s(%.17g)"):format(s.question, r), answer.hi, answer.radius, s.best[k])
      trial:require(converged == (answer.radius <= tol), "'converged' does not match the error")
    end
  end
end

---The copy's radius is rounded, so its values just below and above must enclose the original's.
---@param trial Trial
---@param s Series
local function check_copy(trial, s)
  local D, factor = s.domain, gfun.polar(10 ^ (6 * math.random() - 3), 7 * math.random())
  local copy =
    domain.new({ outside = D.outside:conj() * factor, inside = D.inside and D.inside:conj() * factor })
  for k, r in ipairs(s.radii) do
    local low = ask(trial, s.question, copy, r * factor:abs() * (1 - 4 * EPSILON), {})
    local high = ask(trial, s.question, copy, r * factor:abs() * (1 + 4 * EPSILON), {})
    trial:require(at_most(low, s.best[k]) and at_most(s.best[k], high),
      "%s(%.17g) = %.15g, and %.15g to %.15g in a copy", s.question, r, s.best[k].hi, low.hi, high.hi)
  end
end

---@param trial Trial
---@param s Series
local function check_methods(trial, s)
  local D, r, best = s.domain, s.radii[2], s.best[2]
  local what = ("%s(%.17g) by "):format(s.question, r)
  local walk = ask(trial, s.question, D, r, { method = "walk", walks = 4000, seed = math.random(1 << 30) })
  trial:check(what .. "walks", walk.hi, WALK_FACTOR * walk.radius, best)
  if D.outside:count() > 2 or D.inside and D.outside:count() > 1 then
    return -- On crowded scenes neumann takes minutes.
  end
  local covered, other = pcall(ask, trial, s.question, D, r, { method = "neumann", tol = 1e-8 })
  if covered then
    trial:check(what .. "neumann", other.hi, other.radius, best)
  else
    trial:require(tostring(other):find("green"), "%s", other)
  end
end

---@param trial Trial
---@param seed integer
local function mixed(trial, seed)
  local scene, best = scenes.draw(seed), {}
  local radii = { scenes.radius(scene), scenes.radius(scene), scenes.radius(scene) }
  trial.about = scene.words
  table.sort(radii)
  for _, question in ipairs({ "g", "h" }) do
    local s = { question = question, domain = scene.domain, radii = radii, best = {} }
    for k, r in ipairs(radii) do
      s.best[k] = ask(trial, question, s.domain, r, { tol = TIGHTEST })
      trial:require(k == 1 or at_most(s.best[k - 1], s.best[k]), "%s falls at %.17g", question, r)
    end
    check_tolerances(trial, s)
    check_copy(trial, s)
    check_methods(trial, s)
    best[question] = s.best
  end
  for k, r in ipairs(radii) do
    trial:require(at_most(best.g[k], best.h[k]), "g is above h at %.17g", r)
  end
end

return { mixed = { seeds = 250, run = mixed } }
