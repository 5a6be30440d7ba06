-- One case at one seed: it makes solves, holds their values against the truth, and keeps the tally.
local ball = require("stress.ball")
local complex = require("stress.complex_ball")

-- A check is sharp if the slack of its truth is below this share of the error that gfun claims.
local SHARP = 0.1

---@class Trial
---@field tol number for the solves under test; a case may change it
---@field tally table<string, number> the counts that the table of results is made from
---@field faults string[]
---@field about string? what the case has drawn, in words, to be printed with its faults
---@field stderr file* reads what this process writes to standard error
local Trial = {}
Trial.__index = Trial

Trial.COUNTS = { "solves", "converged", "solves_at_1e10", "converged_at_1e10", "checks", "sharp", "worst" }

---@param tol number
---@param stderr file*
---@return Trial
function Trial.new(tol, stderr)
  local tally = {}
  for _, name in ipairs(Trial.COUNTS) do
    tally[name] = 0
  end
  return setmetatable({ tol = tol, tally = tally, faults = {}, stderr = stderr }, Trial)
end

---@param name string
---@param happened boolean
function Trial:count(name, happened)
  self.tally[name] = self.tally[name] + (happened and 1 or 0)
end

---Records a fault unless the condition holds.
---@param holds any
---@param format string
---@param ... any
function Trial:require(holds, format, ...)
  if not holds then
    table.insert(self.faults, format:format(...))
  end
end

---@param list table from table.pack
---@param last any
---@return any ...
local function followed_by(list, last)
  list[list.n + 1] = last
  return table.unpack(list, 1, list.n + 1)
end

---Calls f(..., options) as a solve under test, and returns its results, of which `info` is the last.
---@param f function
---@param options table
---@param ... any
---@return any ...
function Trial:call(f, options, ...)
  local results = table.pack(f(followed_by(table.pack(...), options)))
  local converged = results[results.n].converged
  self:count("solves", true)
  self:count("converged", converged)
  self:count("solves_at_1e10", options.tol == 1e-10)
  self:count("converged_at_1e10", options.tol == 1e-10 and converged)
  return table.unpack(results, 1, results.n)
end

---solve[question](...) at the trial's tol.
---@param question string
---@param ... any
---@return any result
---@return gfun.info info
function Trial:solve(question, ...)
  return self:call(solve[question], { tol = self.tol }, ...)
end

---@return number # the tol of a solve that stands in for the truth
function Trial:reference_tol()
  return math.max(self.tol / 1000, 1e-13)
end

---A tighter solve, as a ball; for a field, a function that gives balls. It is not counted as a solve.
---@param question string
---@param ... any
---@return any
function Trial:reference(question, ...)
  local result, info = solve[question](followed_by(table.pack(...), { tol = self:reference_tol() }))
  if type(result) == "number" then
    return ball(result, info.error)
  end
  return function(z)
    return ball(assert(result(z), "a reference field has no value"), info.error)
  end
end

---@param what string
---@param miss number the distance from the value to the truth's midpoint
---@param slack number the truth's radius
---@param claim number info.error
function Trial:check_miss(what, miss, slack, claim)
  local excess = miss - slack
  self:count("checks", true)
  self:count("sharp", slack <= SHARP * claim)
  if excess > 0 then
    self.tally.worst = math.max(self.tally.worst, excess / claim)
  end
  self:require(excess <= claim, "%s is off by %.2g, and claims %.2g (tol %g, slack %.2g)",
    what, miss, claim, self.tol, slack)
end

---@param what string
---@param value number?
---@param claim number
---@param truth Ball|number
function Trial:check(what, value, claim, truth)
  self:require(value, "%s has no value", what)
  if value then
    self:check_miss(what, math.abs((ball(truth) - value).hi), ball(truth).radius, claim)
  end
end

---@param what string
---@param value gfun.complex
---@param claim number
---@param truth ComplexLike
function Trial:check_point(what, value, claim, truth)
  local miss = complex(truth) - value
  self:check_miss(what, miss:rounded():abs(), gfun.complex(miss.re.radius, miss.im.radius):abs(), claim)
end

---Asks a question whose answer is a number, and checks it.
---@param truth Ball|number
---@param question string
---@param ... any
function Trial:expect(truth, question, ...)
  local value, info = self:solve(question, ...)
  local r = select(2, ...)
  self:check(type(r) == "number" and ("%s(%.17g)"):format(question, r) or question, value, info.error, truth)
end

---@param name string
---@param z gfun.complex
---@return string
function Trial.at(name, z)
  return ("%s at (%.17g, %.17g)"):format(name, z.re, z.im)
end

---Asks a question whose answer is a field, and checks that at points of its domain.
---@param truth fun(z: gfun.complex): Ball
---@param points gfun.complex[]
---@param question string
---@param ... any
function Trial:expect_field(truth, points, question, ...)
  local u, info = self:solve(question, ...)
  for _, z in ipairs(points) do
    self:check(Trial.at(question, z), u(z), info.error, truth(z))
  end
end

---@return string # what gfun has written to standard error since the last call
function Trial:warnings()
  return self.stderr:read("a")
end

return Trial
