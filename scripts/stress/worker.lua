-- gfun scripts/stress/worker.lua CASE FIRST LAST LOG 2>LOG runs one case at those seeds, for
-- scripts/stress.lua. For each seed it prints a line "start", a line "fault" for each fault, and a line
-- "done" with the seconds and the tally. Each line has the case and the seed after its first word.
package.path = "scripts/?.lua;" .. package.path
local Trial = require("stress.trial")
local draw = require("stress.draw")

-- The default comes twice.
local TOLS = { 1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 1e-10, 1e-12 }

local case, stderr = require("stress.catalogue").select(arg[1])[1], assert(io.open(arg[4]))

---A number made from a name, so that two cases draw different numbers from one seed.
---@param name string
---@return integer
local function hash(name)
  local sum = 0
  for k = 1, #name do
    sum = 31 * sum + name:byte(k)
  end
  return sum
end

---Each line is written whole, since the workers share one pipe.
---@param word string
---@param seed integer
---@param text string
local function report(word, seed, text)
  io.stdout:write(("%s %s %d %s\n"):format(word, case.name, seed, text:gsub("\n", " "))):flush()
end

for seed = tonumber(arg[2]), tonumber(arg[3]) do
  report("start", seed, "")
  math.randomseed(seed, hash(case.name))
  local trial, start = Trial.new(draw.pick(TOLS), stderr), os.clock()
  local ok, message = pcall(case.run, trial, seed)
  trial:require(ok, "%s", message)
  for _, fault in ipairs(trial.faults) do
    report("fault", seed, trial.about and ("%s [%s]"):format(fault, trial.about) or fault)
  end
  local numbers = { os.clock() - start }
  for k, name in ipairs(Trial.COUNTS) do
    numbers[k + 1] = ("%.17g"):format(math.min(trial.tally[name], 1e99))
  end
  report("done", seed, table.concat(numbers, " "))
end
