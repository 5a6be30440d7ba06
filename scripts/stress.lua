-- make stress: holds gfun's values against independent truth, and fails if any lies outside its
-- info.error. The families of cases are in scripts/stress/families.
local USAGE = [=[
usage: gfun scripts/stress.lua [OPTIONS] [NAME] [FIRST [LAST]]
  NAME               a family, such as specks, or a case, such as specks.round (default: all)
  FIRST, LAST        the seeds; without a NAME, those of the family scenes
  --slice SHARE      take this share of each case's seeds
  --jobs N           the processes to run side by side (default: one for each core)
  --converged SHARE  the least share of the scenes' solves at 1e-10 that must converge (default 0.99)
]=]
package.path = "scripts/?.lua;" .. package.path
local Trial = require("stress.trial")
local catalogue = require("stress.catalogue")

local LEAST_SOLVES = 100000 -- in the whole run

-- A case's seeds are dealt out in this many jobs, so that the cores finish together. A job takes
-- seconds; one that uses up MOST_SECONDS of processor time is taken to hang.
local JOBS_PER_CASE, MOST_SECONDS = 25, 300

-- A fault of a field tends to show at all its points, so only the first few of a trial are printed.
local FAULTS_SHOWN = 2

---@param condition any
---@return any
local function usable(condition)
  if not condition then
    io.stderr:write(USAGE)
    os.exit(2)
  end
  return condition
end

---@return table # with the options by name, and name, first and last
local function read_arguments()
  local cores = assert(io.popen("getconf _NPROCESSORS_ONLN")):read("n")
  local request, words = { slice = 1, jobs = cores, converged = 0.99 }, { table.unpack(arg) }
  while words[1] and words[1]:find("^%-") do
    local option = table.remove(words, 1):sub(3)
    request[option] = usable(request[option] and tonumber(table.remove(words, 1) or ""))
  end
  request.name = words[1] and (tonumber(words[1]) and "scenes" or table.remove(words, 1))
  request.first = words[1] and usable(math.tointeger(tonumber(words[1])))
  request.last = words[2] and usable(math.tointeger(tonumber(words[2]))) or request.first
  usable(#words <= 2 and request.slice > 0 and request.jobs >= 1)
  return request
end

local request = read_arguments()
local cases = catalogue.select(request.name)
usable(cases[1])

---@return string # a line "CASE FIRST LAST" for each job
local function list_jobs()
  local lines = {}
  for _, case in ipairs(cases) do
    local last, step = request.last or math.ceil(request.slice * case.seeds), case.seeds // JOBS_PER_CASE + 1
    for first = request.first or 1, last, step do
      lines[#lines + 1] = ("%s %d %d\n"):format(case.name, first, math.min(first + step - 1, last))
    end
  end
  return table.concat(lines)
end

---@return string # the program that runs this script, which is the first word of its command line
local function host()
  local first = 0
  while arg[first - 1] do
    first = first - 1
  end
  return arg[first]
end

---A worker's standard error holds gfun's warnings, and is shown only if the worker dies.
---@param jobs_path string
---@return file* # the lines of all the workers
local function start_workers(jobs_path)
  local job = ([[ulimit -t %d; log=$(mktemp); "$0" --threads 1 scripts/stress/worker.lua "$@" $log 2>$log ]]
    .. [[|| { echo "died $1 $2 $(tail -n 1 $log)"; }; rm $log]]):format(MOST_SECONDS)
  local command = ("xargs -P %d -L 1 sh -c '%s' '%s' <%s"):format(request.jobs, job, host(), jobs_path)
  return assert(io.popen(command))
end

-- The rows of the table are the families; or the cases, if a name was given.
local rows, row_of, total = {}, {}, { name = "all" }
for _, case in ipairs(cases) do
  local name = request.name and case.name or case.family
  if not rows[1] or rows[#rows].name ~= name then
    rows[#rows + 1] = { name = name }
  end
  row_of[case.name] = rows[#rows]
end

---@param case string
---@param name string of a count
---@param amount number
local function add(case, name, amount)
  for _, row in ipairs({ row_of[case], total }) do
    row[name] = name == "worst" and math.max(row[name] or 0, amount) or (row[name] or 0) + amount
  end
end

-- For each trial that has started and is not done, named "CASE SEED", the number of its faults.
local running = {}

---@param case string
---@param seed string
---@param text string
local function report_fault(case, seed, text)
  local trial = case .. " " .. seed
  running[trial] = (running[trial] or 0) + 1
  add(case, "faulty", running[trial] == 1 and 1 or 0)
  if running[trial] <= FAULTS_SHOWN then
    io.stdout:write(("FAULT %s: %s\n"):format(trial, text)):flush()
  end
end

---@param line string from a worker
local function take_line(line)
  local word, case, seed, text = line:match("^(%a+) (%S+) (%S+) (.*)")
  if word == "start" then
    running[case .. " " .. seed] = 0
  elseif word == "fault" then
    report_fault(case, seed, text)
  elseif word == "died" then
    print(("The job of %s from seed %s died. Its last words: %s"):format(case, seed, text))
    add(case, "died", 1)
  elseif word == "done" then
    local next_number = text:gmatch("%S+")
    for _, name in ipairs({ "seconds", table.unpack(Trial.COUNTS) }) do
      add(case, name, tonumber(next_number()))
    end
    running[case .. " " .. seed] = nil
  else
    print(line)
  end
end

local function run_jobs()
  local path = os.tmpname()
  assert(io.open(path, "w")):write(list_jobs()):close()
  local workers = start_workers(path)
  for line in workers:lines() do
    take_line(line)
  end
  os.remove(path)
  assert(workers:close(), "the workers could not be run")
  for trial in pairs(running) do
    local case, seed = trial:match("(%S+) (%S+)")
    report_fault(case, seed, "it crashed or hung")
  end
end

---@param part number?
---@param whole number?
---@return string
local function percent(part, whole)
  return whole and whole > 0 and ("%.2f%%"):format(100 * part / whole) or "-"
end

local function print_table()
  local format = "%-32s %7s %9s %9s %8s %8s %8s %6s %7s"
  print(format:format("", "solves", "converged", "at 1e-10", "checks", "sharp", "worst", "faulty", "seconds"))
  for k = 1, #rows + 1 do
    local row = rows[k] or total
    print(format:format(row.name, row.solves or 0, percent(row.converged, row.solves),
      percent(row.converged_at_1e10, row.solves_at_1e10), row.checks or 0, percent(row.sharp, row.checks),
      ("%.3g"):format(row.worst or 0), row.faulty or 0, ("%.1f"):format(row.seconds or 0)))
  end
  print("sharp: the checks whose truth has a slack below a tenth of info.error")
  print("worst: the greatest error, less the slack, as a share of info.error")
  print("faulty: the trials with a fault; 'gfun scripts/stress.lua CASE SEED' repeats one")
end

---@return string? # why the run fails
local function verdict()
  local scenes = row_of["scenes.mixed"] or {}
  if total.faulty or total.died then
    return "there are faults"
  elseif (scenes.converged_at_1e10 or 0) < request.converged * (scenes.solves_at_1e10 or 0) then
    return ("fewer than %g%% of the scenes' solves at 1e-10 converge"):format(100 * request.converged)
  elseif (total.solves or 0) < (not request.name and request.slice >= 1 and LEAST_SOLVES or 1) then
    return "there are too few solves"
  end
end

run_jobs()
print_table()
if verdict() then
  print("FAILED: " .. verdict())
  os.exit(1)
end
