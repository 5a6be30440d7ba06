-- Under MPI every rank runs the script. This makes them act as one process: whatever touches the
-- world, or could differ between ranks, is done by the leader, and all ranks get its results.
-- luacheck: ignore 121 122
local core = require("gfun.core")

local leads
local is_file = io.type

-- A file that is open on the leader. There, and only there, `file` is the real one.
local Shared = { __name = "FILE*" }
local methods = {}
Shared.__index = methods

local function shared(file)
  return setmetatable({ file = file }, Shared)
end

-- Values go between ranks as the text of a Lua chunk, which calls its argument for a file.
local function encode(values)
  local words = {}
  for k = 1, values.n do
    words[k] = is_file(values[k]) and "(...)()" or ("%q"):format(values[k])
  end
  return "return " .. table.concat(words, ",")
end

local function unwrap(ok, ...)
  if not ok then
    error((...), 2)
  end
  return ...
end

-- Calls f on the leader, and returns its results or raises its error on every rank.
-- A file among them is `owner`, if that is given.
local function run(step, owner, f, ...)
  local results = leads and table.pack(pcall(f, ...))
  local text = core.io.share(step, results and encode(results) or "")
  return unwrap(assert(load(text, "=results", "t", {}))(function()
    return owner or shared(results and results[2] or nil)
  end))
end

---@param step string
---@param f function
---@return function
local function once(step, f)
  return function(...)
    return run(step, nil, f, ...)
  end
end

for _, name in ipairs({ "read", "write", "seek", "flush", "setvbuf", "close" }) do
  local method = io.stdin[name]
  methods[name] = function(self, ...)
    self.closed = self.closed or name == "close"
    return run("file:" .. name, self, method, self.file, ...)
  end
end

local function lines(file, at_end, ...)
  local formats = table.pack(...)
  return function()
    local values = table.pack(file:read(table.unpack(formats, 1, formats.n)))
    if values[1] == nil and values[2] then
      error(values[2], 2)
    elseif values[1] == nil and at_end then
      at_end(file)
    end
    return table.unpack(values, 1, values.n)
  end
end

function methods:lines(...)
  return lines(self, nil, ...)
end

-- This waits for no other rank, as an error may be unwinding this one alone.
function Shared:__close()
  self.closed = true
  if is_file(self.file) == "file" then
    self.file:close()
  end
end

function Shared:__tostring()
  return self.closed and "file (closed)" or "file (shared)"
end

local function share_io()
  for _, name in ipairs({ "open", "popen", "tmpfile" }) do
    io[name] = once("io." .. name, io[name])
  end
  io.stdin = shared(io.stdin)
  local open, current = io.open, { input = io.stdin, output = io.stdout }
  for name, mode in pairs({ input = "r", output = "w" }) do
    io[name] = function(file)
      current[name] = type(file) == "string" and assert(open(file, mode)) or file or current[name]
      return current[name]
    end
  end
  for name, stream in pairs({ read = "input", write = "output", flush = "output" }) do
    io[name] = function(...)
      return current[stream][name](current[stream], ...)
    end
  end
  function io.close(file)
    return (file or current.output):close()
  end
  function io.lines(path, ...)
    local file = path and assert(open(path))
    return lines(file or current.input, file and file.close, ...), nil, nil, file
  end
  function io.type(value)
    return getmetatable(value) == Shared and (value.closed and "closed file" or "file") or is_file(value)
  end
end

-- Every rank reads code for itself, but not before the leader can have written it.
local function share_code()
  for _, name in ipairs({ "dofile", "loadfile" }) do
    local f = _G[name]
    _G[name] = function(...)
      core.io.share(name, "")
      return f(...)
    end
  end
end

local function share_os()
  for _, name in ipairs({ "clock", "execute", "remove", "rename", "time", "tmpname" }) do
    os[name] = once("os." .. name, os[name])
  end
  local date = os.date
  function os.date(format, time)
    return date(format, time or os.time())
  end
end

local function share_chance()
  local seed, draw = math.randomseed, once("math.randomseed", math.random)
  function math.randomseed(...)
    if select("#", ...) == 0 then
      return seed(draw(0))
    end
    return seed(...)
  end
  math.randomseed()
end

local function key_order(a, b)
  if type(a) ~= type(b) then
    return type(a) < type(b)
  elseif type(a) == "boolean" then
    return b and not a
  end
  return (type(a) == "number" or type(a) == "string") and a < b
end

-- The order of Lua's own pairs differs from one process to the next.
local function share_order()
  local own_pairs = pairs
  function pairs(t)
    local step, state, first = own_pairs(t)
    if step ~= next or type(state) ~= "table" then
      return step, state, first
    end
    local keys, k = {}, 0
    for key in next, state do
      keys[#keys + 1] = key
    end
    table.sort(keys, key_order)
    return function()
      repeat
        k = k + 1
      until keys[k] == nil or rawget(state, keys[k]) ~= nil
      return keys[k], rawget(state, keys[k])
    end, state, nil
  end
end

---@param is_leader boolean
return function(is_leader)
  leads = is_leader
  share_io()
  share_code()
  share_os()
  share_chance()
  share_order()
  core.picture.gnuplot = once("a plot", core.picture.gnuplot)
end
