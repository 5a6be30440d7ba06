local support = require("support")

-- A folder may use itself and those of a lower rank.
local RANKS = {
  ["base"] = 1,
  ["numerics"] = 2,
  ["geometry/curve"] = 3,
  ["geometry/set"] = 4,
  ["geometry/scene"] = 5,
  ["picture"] = 6,
  ["layer"] = 6,
  ["bie"] = 6,
  ["map"] = 7,
  ["solve"] = 8,
  ["io"] = 9,
  ["bind"] = 10,
  ["host"] = 11,
}

-- Within these folders and their subfolders, the units must have no circle.
local WITHOUT_CIRCLES = { "bind", "layer" }

---Files are named from src/ on.
---@class Use
---@field from string the file that includes or calls
---@field to string the file that is included, or that defines the symbol
---@field how string

---@param command string
---@return fun(): string?
local function lines_of(command)
  local out, err, status = support.shell(command)
  assert(status == 0, err)
  return out:gmatch("[^\n]+")
end

---@return table<string, true>
local function source_files()
  local found = {}
  for file in lines_of("cd src && find * -name '*.[ch]'") do
    found[file] = true
  end
  return found
end

local sources = source_files()

---@return Use[] # with those of the system's headers
local function includes()
  local uses = {}
  for line in lines_of("cd src && grep -r '^#include' *") do
    local file, header = line:match('^([^:]+):#include ["<]([^">]+)')
    uses[#uses + 1] = { from = file, to = header, how = "includes" }
  end
  return uses
end

---The symbols that one object file takes from another, in the build under test.
---@return Use[]
local function links()
  local command = [[cd "$(dirname %s)/src" && find * -name '*.o' | xargs nm -A -P -g]]
  local wanted, homes, uses = {}, {}, {}
  for line in lines_of(command:format(support.gfun)) do
    local stem, symbol, kind = line:match("^([^.]+)%S*%.o: (%S+) (%S)")
    if stem and sources[stem .. ".c"] then -- A build may still hold objects of files that have gone.
      if kind == "U" then
        wanted[#wanted + 1] = { file = stem .. ".c", symbol = symbol }
      else
        homes[symbol] = stem .. ".c"
      end
    end
  end
  for _, want in ipairs(wanted) do
    if homes[want.symbol] then
      uses[#uses + 1] = { from = want.file, to = homes[want.symbol], how = "uses " .. want.symbol .. " of" }
    end
  end
  return uses
end

---@param file string
---@return string # the ranked folder that holds it
local function folder_of(file)
  local folder = RANKS[file:match("^%w+")] and file:match("^%w+") or file:match("^%w+/%w+")
  assert(RANKS[folder], file .. " is in no folder that has a rank")
  return folder
end

---The unit x is x.h, x.c, and each x_*.c that has no header of its own.
---@param file string
---@param files table<string, true>
---@return string
local function unit_of(file, files)
  local stem = file:sub(1, -3)
  local prefix = stem
  while prefix and not files[prefix .. ".h"] do
    prefix = prefix:match("^(.*)_[^_/]*$")
  end
  return prefix or stem
end

---@param use Use
---@return string
local function describe_use(use)
  return ("%s %s %s"):format(use.from, use.how, use.to)
end

---@param uses Use[]
---@param files table<string, true>
---@param folder string
---@return table<string, table<string, Use>> # for each unit of the folder, the others that it uses
local function graph_of(uses, files, folder)
  local graph = {}
  for _, use in ipairs(uses) do
    if files[use.to] and use.from:match("^%w+") == folder and use.to:match("^%w+") == folder then
      local from, to = unit_of(use.from, files), unit_of(use.to, files)
      graph[from] = graph[from] or {}
      graph[from][to] = from ~= to and use or nil
    end
  end
  return graph
end

---A depth-first search, which has found a circle when it meets a unit that is on its own path.
---@param graph table<string, table<string, Use>>
---@return string? # the uses along one circle
local function find_circle(graph)
  local path, place, finished = {}, {}, {}
  local function visit(unit)
    if finished[unit] or place[unit] then
      return not finished[unit] and table.concat(path, "; ", place[unit]) or nil
    end
    place[unit] = #path + 1
    for other, use in pairs(graph[unit] or {}) do
      path[place[unit]] = describe_use(use)
      local circle = visit(other)
      if circle then
        return circle
      end
    end
    path[place[unit]], finished[unit] = nil, true
  end
  for unit in pairs(graph) do
    local circle = visit(unit)
    if circle then
      return circle
    end
  end
end

describe("the files of src", function()
  local uses = includes()
  local include_count = #uses
  for _, use in ipairs(links()) do
    uses[#uses + 1] = use
  end

  it("are all found, with their includes and their symbols", function()
    assert.is_true(include_count > 100 and #uses - include_count > 100)
  end)

  it("use only their own folder and lower ones, and keep Lua out of the core", function()
    for _, use in ipairs(uses) do
      local from = folder_of(use.from)
      if sources[use.to] then
        local to = folder_of(use.to)
        assert.is_true(to == from or RANKS[to] < RANKS[from], describe_use(use))
      elseif use.to == "lua.h" or use.to == "lauxlib.h" then
        assert.is_true(RANKS[from] >= RANKS.bind, describe_use(use))
      end
    end
  end)

  for _, folder in ipairs(WITHOUT_CIRCLES) do
    it("form no circle in " .. folder, function()
      assert.is_nil(find_circle(graph_of(uses, sources, folder)))
    end)
  end

  it("would be caught in a circle, but not for using their own unit", function()
    local files = { ["x/a.h"] = true, ["x/a_more.c"] = true, ["x/y/b.h"] = true, ["x/y/b.c"] = true }
    local some = {
      { from = "x/a_more.c", to = "x/a.h", how = "includes" },
      { from = "x/a_more.c", to = "x/y/b.h", how = "includes" },
    }
    assert.is_nil(find_circle(graph_of(some, files, "x")))
    some[3] = { from = "x/y/b.c", to = "x/a_more.c", how = "uses f of" }
    assert.is_truthy(find_circle(graph_of(some, files, "x")):find("x/y/b.c uses f of x/a_more.c", 1, true))
  end)
end)
