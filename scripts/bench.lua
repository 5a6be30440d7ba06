-- make bench: gfun scripts/bench.lua BUILD [TEXT] times the rows whose names hold TEXT.
-- Each row runs in a process of its own, which is this script again, so that its memory is its own.
local core = require("gfun.core")
local rows = dofile("scripts/bench/rows.lua")

-- A row is repeated for SECONDS, at least twice and at most RUNS times; but a long one runs once.
local RUNS, SECONDS, LONG_SECONDS = 200, 1.5, 20

---@return number # megabytes; 0 where the system does not tell
local function peak_memory()
  local file <close> = io.open("/proc/self/status")
  return (file and file:read("a"):match("VmHWM:%s*(%d+)") or 0) / 1000
end

---Prints the best time of a row, the share of it spent in LAPACK, and the peak memory of one run.
---@param row BenchRow
local function time_row(row)
  local work, best, share, memory = row.work(row.threads), math.huge, 0, nil
  local stop = core.clock() + SECONDS * row.threads
  for run = 1, RUNS do
    collectgarbage()
    local start, lapack = core.clock(), core.lapack_seconds()
    work()
    local seconds = core.clock() - start
    memory = memory or peak_memory()
    if seconds < best then
      best, share = seconds, (core.lapack_seconds() - lapack) / (seconds * row.threads)
    end
    if (run >= 2 or seconds > LONG_SECONDS) and core.clock() > stop then
      break
    end
  end
  print(best, share, memory)
end

---@param command string
---@return number, number, number
local function numbers_from(command)
  local pipe = assert(io.popen(command))
  local a, b, c = pipe:read("n", "n", "n")
  assert(pipe:close() and a, "this failed: " .. command)
  return a, b, c
end

---@param value number
---@param most number?
---@param unit string
---@return string
local function against_target(value, most, unit)
  if not most then
    return ""
  end
  return (" (%s %g%s)"):format(value <= most and "target" or "MISSES", most, unit)
end

---Times one row and prints its line.
---@param row BenchRow
---@param command string runs the row
---@param unit number the seconds of one LU
---@param results table<string, { seconds: number, memory: number }> of the rows so far; this one is added
local function report_row(row, command, unit, results)
  local seconds, extra, memory = numbers_from(command)
  local notes = against_target(seconds / unit, row.most, " LU")
    .. against_target(memory, row.megabytes, " MB")
  local other = results[row.against]
  if other then
    local time, space = seconds / other.seconds, memory / other.memory
    notes = notes .. (" time x%.2f"):format(time) .. against_target(time, row.ratio, "")
    if row.memory_ratio then
      notes = notes .. (" memory x%.1f"):format(space) .. against_target(space, row.memory_ratio, "")
    end
  end
  if row.program then
    notes = notes .. (" error %.0e"):format(extra) .. against_target(extra, 1e-13, "")
  end
  local share = row.program and "" or ("%.0f%%"):format(100 * extra)
  print(("%-37s %7d %8.4g %7s %6.0f %s"):format(row.name, row.threads, seconds / unit, share, memory, notes))
  results[row.name] = { seconds = seconds, memory = memory }
end

---A row that fails does not stop the others.
---@param build string
---@param text string
---@return boolean # whether every row ran
local function report(build, text)
  local unit = numbers_from(build .. "/scripts/bench/lu")
  local results, all_ran = {}, true
  os.execute(arg[-1] .. " --version")
  print(
    ("1 LU = %.1f ms\n\n%-37s %7s %8s %7s %6s"):format(1e3 * unit, "work", "threads", "LU", "LAPACK", "MB")
  )
  for k, row in ipairs(rows) do
    local command = row.program and ("%s/scripts/bench/%s"):format(build, row.program)
      or ("%s %s --row %d%s"):format(arg[-1], arg[0], k, row.warns and " 2>/dev/null" or "")
    if row.name:find(text, 1, true) then
      local ran, cause = pcall(report_row, row, command, unit, results)
      if not ran then
        print(("%-37s %7d FAILS: %s"):format(row.name, row.threads, cause))
        all_ran = false
      end
    end
  end
  return all_ran
end

if arg[1] == "--row" then
  time_row(rows[tonumber(arg[2])])
elseif not report(arg[1] or "build", arg[2] or "") then
  os.exit(1)
end
