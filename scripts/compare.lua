-- Holds one build of gfun to another, on the scenes of `make stress`:
--
--     build/gfun scripts/compare.lua write FIRST LAST | build/narrow/gfun scripts/compare.lua check
--
-- `write` prints g and h at the tightest tol for the scenes of those seeds. `check` solves the same
-- problems at several tols. It fails if two values differ by more than the sum of their errors, or
-- if fewer than 98% of its solves at 1e-10 converge where the other build's did.
local TOLS, TIGHTEST, RADII_A_SCENE = { 1e-6, 1e-10, 1e-12 }, 1e-13, 3
local JUDGED_TOL, LEAST_CONVERGED = 1e-10, 0.98
local ROW = "%-8g %6d %10d %19d %7d  %.2f"

-- The builds may round a complex product or gfun.polar differently in the last bit, and next to a
-- tangency that bit moves g by 1e-8. So here both are plain arithmetic on doubles, and the two
-- builds are given the very same scenes.
local complex = debug.getmetatable(gfun.i)
local multiply = complex.__mul

---@param a any
---@param b any
---@return gfun.complex|gfun.shape
function complex.__mul(a, b)
  if debug.getmetatable(b) ~= complex and type(b) ~= "number" then
    return multiply(a, b)
  end
  a, b = gfun.complex(a), gfun.complex(b)
  return gfun.complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
end

rawset(gfun, "polar", function(r, angle)
  return gfun.complex(r * math.cos(angle), r * math.sin(angle))
end)

local scenes = dofile("scripts/stress/scenes.lua")

---@param first integer
---@param last integer
local function write(first, last)
  for seed = first, last do
    local scene = scenes.draw(seed)
    for _ = 1, RADII_A_SCENE do
      local r = scenes.radius(scene)
      for _, question in ipairs({ "g", "h" }) do
        local value, info = solve[question](scene.domain, r, { tol = TIGHTEST })
        print(("%d %s %a %a %a"):format(seed, question, r, value, info.error))
      end
    end
  end
  print("end")
end

---@class Reference
---@field seed integer
---@field question "g"|"h"
---@field r number
---@field value number
---@field error number

---@return Reference? # nil after the last
local function read_reference()
  local line = assert(io.read("l"), "the other build's values stop short")
  if line == "end" then
    return nil
  end
  local seed, question, r, value, error = line:match("^(%d+) ([gh]) (%S+) (%S+) (%S+)$")
  assert(seed, "not a line of 'compare.lua write': " .. line)
  return {
    seed = tonumber(seed),
    question = question,
    r = tonumber(r),
    value = tonumber(value),
    error = tonumber(error),
  }
end

---@class Tally
---@field tol number
---@field solves integer
---@field converged integer
---@field attainable integer how many of the other build's errors are within tol
---@field faults integer
---@field worst number the greatest difference, as a share of the two errors

---@param tally Tally
---@param scene Scene
---@param other Reference
local function compare(tally, scene, other)
  local value, info = solve[other.question](scene.domain, other.r, { tol = tally.tol })
  local off, allowed = math.abs(value - other.value), info.error + other.error
  tally.solves = tally.solves + 1
  tally.converged = tally.converged + (info.converged and 1 or 0)
  tally.attainable = tally.attainable + (other.error <= tally.tol and 1 or 0)
  tally.worst = math.max(tally.worst, off > 0 and off / allowed or 0)
  local name = ("seed %d (%s): %s(%.17g) at tol %g"):format(
    other.seed,
    scene.words,
    other.question,
    other.r,
    tally.tol
  )
  if off > allowed then
    tally.faults = tally.faults + 1
    print(("FAULT %s is off by %.2g, and claims %.2g + %.2g"):format(name, off, info.error, other.error))
  elseif tally.tol == JUDGED_TOL and not info.converged and other.error <= tally.tol then
    print(("%s reaches only %.2g"):format(name, info.error))
  end
end

---@return boolean # whether all is well
local function check()
  local tallies, seed, scene = {}, nil, nil
  for k, tol in ipairs(TOLS) do
    tallies[k] = { tol = tol, solves = 0, converged = 0, attainable = 0, faults = 0, worst = 0 }
  end
  for other in read_reference do
    if other.seed ~= seed then
      seed, scene = other.seed, scenes.draw(other.seed)
    end
    for _, tally in ipairs(tallies) do
      compare(tally, scene, other)
    end
    io.stdout:flush()
  end
  local well = true
  print("tol      solves  converged  in the other build  faults  worst difference / errors")
  for _, t in ipairs(tallies) do
    print(ROW:format(t.tol, t.solves, t.converged, t.attainable, t.faults, t.worst))
    well = well and t.solves > 0 and t.faults == 0
    well = well and (t.tol ~= JUDGED_TOL or t.converged >= LEAST_CONVERGED * t.attainable)
  end
  return well
end

local first, last = math.tointeger(tonumber(arg[2] or "")), math.tointeger(tonumber(arg[3] or ""))
if arg[1] == "write" and first and last then
  write(first, last)
elseif arg[1] == "check" then
  os.exit(check(), true)
else
  print("usage: gfun scripts/compare.lua write FIRST LAST | other-gfun scripts/compare.lua check")
  os.exit(2)
end
