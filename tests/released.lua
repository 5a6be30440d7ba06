-- make test-released: gfun tests/released.lua FOLDER unpacks the specs, data, examples and docs of the
-- last release into FOLDER, and runs them there, unchanged, against the host that $GFUN names.
package.path = "tests/?.lua;" .. package.path
local support = require("support")

local RELEASE = "33ecab7"

local SOURCE_TREE = "it examines the source tree, and not the program"
local IMPROVEMENT = "it fails when the solver improves; today's spec has a mended form"
local LIMIT_LIFTED = "it expects a refusal that is now an answer; today's spec still reaches the limit"
local NO_OPTIONS = "it takes every family to have options, and family.ifs has none; today's spec allows that"
local ANY_OPTION = " collector, the binding answers any value of any option with a result or a clear error"

-- The full name of each check that is not run, and the reason.
local EXCLUDED = {
  { "the includes point one way, and keep Lua out of the core", SOURCE_TREE },
  { "the annotations are what the generated files were made from", SOURCE_TREE },
  { "a solve that cannot be done warns once and says that it has not converged", IMPROVEMENT },
  { "a solve that cannot be done counts geometry that the doubles leave vague", IMPROVEMENT },
  { "the two walls of a thin channel share their measure rightly, or say that they may not", IMPROVEMENT },
  { "a solve that cannot be done refuses what is too large", IMPROVEMENT },
  { "the fast solver has the capacity of a regular polygon of many sides", IMPROVEMENT },
  { "the fast solver gives the same digits on any number of threads", IMPROVEMENT },
  { "under the incremental" .. ANY_OPTION, NO_OPTIONS },
  { "under the generational" .. ANY_OPTION, NO_OPTIONS },
  { "family names what is wrong, at the caller's line", LIMIT_LIFTED },
  { "in limited memory whatever is past a limit is refused by name", LIMIT_LIFTED },
}

---@param message string
local function fail(message)
  io.stderr:write("test-released: ", message, "\n")
  os.exit(1)
end

local folder = support.quote(arg[1] or fail("name a folder to work in"))
if not (os.getenv("GFUN") or ""):find("^/") then
  fail("set GFUN to the full path of the host")
end

local function unpack_release()
  if select(3, support.shell(("git cat-file -e %s^{commit}"):format(RELEASE))) ~= 0 then
    fail(("the commit %s is not here. This check needs a git clone with its history; in a shallow "
      .. "one, run 'git fetch --unshallow'."):format(RELEASE))
  end
  local command = "rm -rf %s/tree && mkdir -p %s/tree && git archive %s | tar -x -C %s/tree"
  if not os.execute(command:format(folder, folder, RELEASE, folder)) then
    fail("cannot unpack the release")
  end
end

---@param command string
---@return string # the same, to be run in the release's tree
local function in_tree(command)
  return ("cd %s/tree && %s"):format(folder, command)
end

---@return string # busted's flags for EXCLUDED, each of which must name a check of the release
local function exclusions()
  local names, flags = support.shell(in_tree(support.gfun .. " tests/run.lua tests/lua --list")), {}
  for k, excluded in ipairs(EXCLUDED) do
    local name, reason = table.unpack(excluded)
    if not names:find(": " .. name .. "\n", 1, true) then
      fail("the release has no check named: " .. name)
    end
    print(("Not run: %s\n  (%s)"):format(name, reason))
    -- Busted cuts a flag at commas, so any mark of punctuation is matched by %p.
    flags[k] = "--filter-out=" .. support.quote("^" .. name:gsub("%p", "%%p") .. "$")
  end
  io.stdout:flush()
  return table.concat(flags, " ")
end

---The specs run the other examples.
local function run_paper_examples()
  for example in support.shell(in_tree("ls examples/paper/*.lua")):gmatch("[^\n]+") do
    local _, err, status = support.shell(in_tree(support.gfun .. " " .. example))
    if status ~= 0 or err ~= "" then
      fail(example .. " does not run cleanly:\n" .. err)
    end
  end
end

unpack_release()
if not os.execute(in_tree(support.gfun .. " tests/run.lua tests/lua " .. exclusions())) then
  fail("a released spec fails")
end
run_paper_examples()
